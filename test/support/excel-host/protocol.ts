import { fail } from "./grid";

/** The batches that office.js sends at each `sync`: actions on objects, which are named by paths from a root. */

type HostObject = Record<string, unknown>;

interface Arguments {
  Arguments?: unknown[];
  ReferencedObjectPathIds?: number[];
}

interface ObjectPath {
  ObjectPathType: number;
  Name: string;
  ParentObjectPathId: number;
  ArgumentInfo?: Arguments;
}

interface Action {
  Id: number;
  ActionType: number;
  Name: string;
  ObjectPathId: number;
  ArgumentInfo?: Arguments;
  QueryInfo?: { Select?: string[] };
}

export interface Batch {
  Actions: Action[];
  ObjectPaths: Record<number, ObjectPath>;
}

const PATH = { root: 1, service: 2, method: 3, property: 4, indexer: 5, reference: 6, nothing: 7 };
const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };

function owner(target: HostObject | null, name: string): HostObject {
  if (target === null) fail("InvalidObjectPath", `"${name}" was asked of an object that does not exist.`);
  return name in target ? target : fail("NotImplemented", `The stand-in host has no "${name}".`);
}

const member = (target: HostObject | null, name: string) => owner(target, name)[name];

/** `beforeCall` hears the name of every method, assignment and loaded property, and may throw. */
export function batchRunner(workbook: object, services: Record<string, object>, beforeCall: (name: string) => void) {
  const references = new Map<string, HostObject>();
  let referenceCount = 0;
  const root = Object.assign(workbook, {
    _GetObjectByReferenceId: (id: string) => references.get(id) ?? fail("InvalidReference", "It is no longer kept."),
    _RemoveReference: (id: string) => void references.delete(id),
  });

  function identity(target: HostObject | null) {
    if (target?._KeepReference && !target._ReferenceId) {
      target._ReferenceId = `reference-${referenceCount++}`;
      references.set(target._ReferenceId as string, target);
    }
    return target && { Id: target.Id, _ReferenceId: target._ReferenceId };
  }

  function query(target: HostObject | null, select: string[]): object | null {
    if (target === null) return null;
    if (!select.length) fail("NotImplemented", "Name the properties to load: all of them may be megabytes.");
    if ("items" in target) {
      const ofItems = select.map((name) => name.replace(/^items\//, ""));
      return { _Items: (target.items as HostObject[]).map((item) => query(item, ofItems)) };
    }
    const names = select.map((name) => name[0].toUpperCase() + name.slice(1));
    names.forEach((name) => beforeCall(`load ${name}`));
    return { ...identity(target), ...Object.fromEntries(names.map((name) => [name, member(target, name)])) };
  }

  return ({ Actions, ObjectPaths }: Batch): object => {
    const resolved = new Map<number, HostObject | null>();
    const valuesOf = ({ Arguments = [], ReferencedObjectPathIds = [] }: Arguments = {}): unknown[] =>
      Arguments.map((value, i) => (ReferencedObjectPathIds[i] ? resolve(ReferencedObjectPathIds[i]) : value));

    function call(target: HostObject | null, name: string, given?: Arguments): unknown {
      beforeCall(name);
      return (member(target, name) as (...values: unknown[]) => unknown)(...valuesOf(given));
    }

    function follow({ ObjectPathType: type, Name, ParentObjectPathId, ArgumentInfo }: ObjectPath): unknown {
      if (type === PATH.root) return root;
      if (type === PATH.service) return member(services, Name);
      if (type === PATH.reference) return root._GetObjectByReferenceId(Name);
      if (type === PATH.nothing) return null;
      const parent = resolve(ParentObjectPathId);
      if (type === PATH.property) return member(parent, Name);
      return call(parent, type === PATH.indexer ? "GetItem" : Name, ArgumentInfo);
    }

    function resolve(id: number): HostObject | null {
      if (!resolved.has(id)) resolved.set(id, follow(ObjectPaths[id]) as HostObject | null);
      return resolved.get(id)!;
    }

    function perform({ ActionType: type, Name, ObjectPathId, ArgumentInfo, QueryInfo }: Action): unknown {
      if (type === ACTION.trace) return null;
      const target = resolve(ObjectPathId);
      if (type === ACTION.instantiate) return identity(target);
      if (type === ACTION.query) return query(target, QueryInfo?.Select ?? []);
      if (type === ACTION.method) return Name === "_KeepReference" ? null : call(target, Name, ArgumentInfo);
      if (type !== ACTION.set) fail("NotImplemented", `The stand-in host has no action of type ${type}.`);
      beforeCall(Name);
      owner(target, Name)[Name] = valuesOf(ArgumentInfo)[0];
    }

    // A batch is no transaction: what ran before a failure stays done.
    const Results: object[] = [];
    for (const [ActionIndex, action] of Actions.entries()) {
      try {
        Results.push({ ActionId: action.Id, Value: perform(action) });
      } catch (thrown) {
        const { code = "GeneralException", message } = thrown as { code?: string; message: string };
        const Error = { Code: code, Message: message, Location: action.Name, ActionIndex };
        return { Error, ProcessedResults: { Results } };
      }
    }
    return { Results };
  };
}
