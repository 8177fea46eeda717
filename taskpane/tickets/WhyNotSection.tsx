import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Book } from "../../src/book/types";
import { askEngine } from "../../src/hosts/worker/engine-client";
import { SIDES } from "../../src/margin/requirement";
import { groupBy } from "../../src/tables/group";
import { messageOf } from "../state/activity";
import type { Run } from "../state/run";
import { useStore } from "../state/store";
import { whyNotStore } from "../state/why-not";
import { Hint } from "../ui/layout";
import { Message } from "../ui/Message";
import { NamePicker } from "../ui/NamePicker";
import { Section } from "../ui/Section";

/** By index. An asset is named with its custodian only where it is at several. */
function namesIn({ agreements, positions }: Book): { accounts: string[]; assets: string[] } {
  const byId = groupBy(positions, ({ assetId }) => assetId);
  return {
    accounts: agreements.flatMap(({ name }) => SIDES.map((side) => `${name} ${side}`)),
    assets: positions.map(({ assetId, custodian }) =>
      byId.get(assetId)!.length > 1 && custodian ? `${assetId} at ${custodian}` : assetId,
    ),
  };
}

function indexOf(names: readonly string[], typed: string): number {
  const [exact, lower] = [names.indexOf(typed), typed.trim().toLowerCase()];
  return exact >= 0 ? exact : names.findIndex((name) => name.toLowerCase() === lower);
}

interface AnswerProps {
  readonly run: Run;
  readonly account: number;
  readonly position: number;
}

function Answer({ run: { result, plan }, account, position }: AnswerProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const [answer, setAnswer] = useState<{ text: string; failed?: true } | null>(null);
  useEffect(() => {
    let wanted = true;
    askEngine((engine) => engine.whyNot(result, plan, account, position)).then(
      ({ sentence }) => wanted && setAnswer({ text: sentence }),
      (error) => wanted && setAnswer({ text: messageOf(error), failed: true }),
    );
    return () => {
      wanted = false;
      setAnswer(null);
    };
  }, [result, plan, account, position]);
  // The answer may lie below the foot of the pane. One that follows a push-back must not pull the user away from the list.
  useEffect(() => {
    if (answer && element.current?.closest("section")?.contains(document.activeElement))
      element.current.scrollIntoView({ block: "nearest" });
  }, [answer]);
  if (!answer) return <Hint>Working it out…</Hint>;
  return (
    <div ref={element}>
      <Message intent={answer.failed ? "error" : "info"}>{answer.text}</Message>
    </div>
  );
}

export function WhyNotSection({ run }: { readonly run: Run }): ReactElement {
  const question = useStore(whyNotStore);
  const { book } = run.result;
  const { accounts, assets } = useMemo(() => namesIn(book), [book]);
  const [account, position] = [indexOf(accounts, question.account), indexOf(assets, question.asset)];
  const active = run.view.accounts.map(({ index }) => accounts[index]);
  // Coming back to the tab must not scroll here again.
  useEffect(() => () => whyNotStore.set({ ...whyNotStore.get(), arrival: undefined }), []);
  return (
    <Section title="Why not?" hint="Ask why the plan does not use an asset for an account." reveal={question.arrival}>
      <NamePicker
        label="Account"
        names={account < 0 || active.includes(accounts[account]) ? active : accounts}
        value={question.account}
        onChange={(value) => whyNotStore.set({ ...question, account: value })}
      />
      <NamePicker
        label="Asset"
        names={assets}
        value={question.asset}
        onChange={(value) => whyNotStore.set({ ...question, asset: value })}
      />
      {account >= 0 && position >= 0 && <Answer run={run} account={account} position={position} />}
    </Section>
  );
}
