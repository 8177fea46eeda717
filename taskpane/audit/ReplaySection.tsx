import type { ReactElement } from "react";
import type { ReplayView } from "../../src/hosts/worker/engine-replay";
import { REPLAY_OPTIONS } from "../../src/analysis/replay/options";
import { formatMoney, formatQuantity } from "../../src/tables/wording";
import { ProblemList } from "../book/ProblemList";
import { Chart } from "../charts/Chart";
import { useInExcel } from "../host/host";
import { OptionFold } from "../run/OptionFields";
import { replayFiles, replaySample, replayStore } from "../state/replay";
import { useStore } from "../state/store";
import { writeReport } from "../state/written";
import { Action } from "../ui/Action";
import { FigureTable } from "../ui/FigureTable";
import { FileButton } from "../ui/FileButton";
import { Fold } from "../ui/Fold";
import { formatCompact, formatDate } from "../ui/format";
import { Message } from "../ui/Message";
import { Section } from "../ui/Section";
import { Sentences } from "../ui/Sentences";
import { Warnings } from "../ui/Warnings";

function Outcome({ report, sheets }: NonNullable<ReplayView["outcome"]>): ReactElement {
  const { currency, days, totals, events, warnings, notes } = report;
  const dates = [...new Set(days.map(({ date }) => date!))];
  // HiGHS starts each day where CR-HO-QAOA does, so its line would all but hide ours.
  const lines = totals
    .filter(({ method }) => method !== "highs")
    .map(({ method, label }) => ({
      name: label,
      points: days
        .filter((row) => row.method === method)
        .map(({ objective }, day) => ({ x: day + 1, y: objective, label: formatDate(dates[day]) })),
    }));
  return (
    <>
      <Warnings warnings={warnings} />
      {dates.length > 1 && (
        <Chart
          kind="lines"
          title="Objective by day"
          height={210}
          xTitle="Day"
          series={lines}
          format={formatMoney}
          tick={formatCompact}
        />
      )}
      <FigureTable
        label="Replay totals"
        headers={["All days", `Accrued cost (${currency})`, "Tickets", "Certified"]}
        rows={totals.map((row) => [
          row.label,
          formatMoney(row.accruedCost),
          formatQuantity(row.tickets),
          row.certified ? "Yes" : "No",
        ])}
      />
      <div>
        <Fold title="Objective by day">
          <FigureTable
            label="Objective by day"
            headers={["Day", ...lines.map(({ name }) => name)]}
            rows={dates.map((date, day) => [
              formatDate(date),
              ...lines.map(({ points }) => formatMoney(points[day].y)),
            ])}
          />
        </Fold>
        {events.length > 0 && (
          <Fold title="Events" note={formatQuantity(events.length)}>
            <Sentences sentences={events.map(({ date, message }) => `${formatDate(date)}: ${message}`)} />
          </Fold>
        )}
        <Fold title="How to read the figures">
          <Sentences sentences={notes} />
        </Fold>
      </div>
      <Action appearance="primary" run={() => writeReport("Replay", async () => sheets)}>
        {useInExcel() ? "Write the replay" : "Download the replay"}
      </Action>
    </>
  );
}

export function ReplaySection(): ReactElement {
  const replay = useStore(replayStore);
  return (
    <>
      <Section
        title="Replay past days"
        hint="Runs a series of dated books in shadow mode, beside what the desk really posted. Give a workbook for each day, or a folder with a subfolder of CSV files for each."
      >
        <FileButton accept=".xlsx" multiple onFiles={replayFiles}>
          Choose workbooks
        </FileButton>
        <FileButton accept="folder" onFiles={replayFiles}>
          Choose a folder
        </FileButton>
        <Action run={replaySample}>Replay the sample</Action>

        <OptionFold
          title="Replay settings"
          hint="Each day also takes the Book tab's settings and time limit."
          specs={REPLAY_OPTIONS}
        />
      </Section>
      {replay && (
        <Section title="What the replay found" hint={replay.label} reveal={replay}>
          {replay.outcome ? (
            <Outcome {...replay.outcome} />
          ) : (
            <Message intent="error">The series has errors to correct.</Message>
          )}
          {replay.problems.length > 0 && (
            <Fold
              key={String(!replay.outcome)}
              title="Problems"
              note={formatQuantity(replay.problems.length)}
              open={!replay.outcome}
            >
              <ProblemList problems={replay.problems} />
            </Fold>
          )}
        </Section>
      )}
    </>
  );
}
