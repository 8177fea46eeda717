import { wordKey } from "../tables/values/text-types";
import { listOf } from "../tables/wording";
import { Field } from "./field";
import { ImportError } from "./import-error";
import type { FileNotes } from "./notes";

const ROLES = ["PARTY_1", "PARTY_2"] as const;
export type Role = (typeof ROLES)[number];

const ROLE_WORDS: Readonly<Record<string, Role>> = {
  party1: "PARTY_1",
  partya: "PARTY_1",
  party2: "PARTY_2",
  partyb: "PARTY_2",
};

export const roleOf = (field: Field): Role | undefined => field.oneOf(ROLE_WORDS);

export interface Party {
  readonly role: Role;
  /** Blank where the file gives none. */
  readonly name: string;
  readonly identifiers: readonly string[];
}

export interface Parties {
  readonly us: Party;
  readonly them: Party;
}

export const labelOf = ({ role, name }: Party): string => (name ? `${name} (${role})` : role);

function partyIn(counterparties: Field, role: Role): Party {
  const entry = counterparties.list().find((counterparty) => roleOf(counterparty.get("role")) === role);
  const party = entry?.get("partyReference");
  const identifiers = (party?.get("partyId").list() ?? []).flatMap((id) => id.get("identifier").text() ?? []);
  return { role, name: party?.get("name").text() ?? "", identifiers };
}

/** Null until the user has said which party we are. */
export function chooseParties(counterparties: Field, notes: FileNotes): Parties | null {
  const parties = ROLES.map((role) => partyIn(counterparties, role));
  counterparties.skip();
  const said = notes.answers.party;
  const key = wordKey(said ?? "");
  const goesBy = ({ role, name, identifiers }: Party): boolean =>
    ROLE_WORDS[key] === role || [name, ...identifiers].some((known) => key && wordKey(known) === key);
  const matching = parties.filter(goesBy);
  if (said !== undefined && matching.length !== 1) {
    throw new ImportError(
      notes.file,
      `has ${matching.length ? "two parties that go by" : "no party"} "${said}". Its parties are ${listOf(parties.map(labelOf))}. Name one of them, or its role.`,
    );
  }
  const labels = Object.fromEntries(parties.map((party) => [party.role, labelOf(party)]));
  const [us] = matching;
  notes.ask("party", "Which party are we?", labels, us?.role ?? null);
  return us ? { us, them: parties.find((party) => party !== us)! } : null;
}

/** One party's election in a clause. The other party's is passed over, and any further one stays unread. */
export function electionOf(clause: Field, { role }: Party): Field {
  const elections = clause.either("partyElection", "partyElections").list();
  for (const election of elections) if ((roleOf(election.get("party")) ?? role) !== role) election.skip();
  return elections.find((election) => roleOf(election.get("party")) === role) ?? new Field(undefined);
}
