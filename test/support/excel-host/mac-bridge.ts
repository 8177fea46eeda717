import type { Bridged, BridgeOptions } from "./bridge";

/** Runs in the page before any script, so it uses nothing from outside. It is what Excel for Mac gives office.js. */
export function installMacBridge({ requirementSets }: BridgeOptions): void {
  const [EXECUTE, REGISTER_EVENT, GET_CONTEXT] = [1, 2, 5];
  const [RICH_API_REQUEST, RICH_API_MESSAGE, INTERNAL_ERROR] = [93, 33, 5001];
  type Callback = (id: string, payload: unknown) => void;
  const page = window as unknown as Bridged & {
    OSF: { ScriptMessaging: { agaveHostCallback: Callback; agaveHostEventCallback: Callback } };
  };
  // In the order of office.js's AppContextProperties.
  const context = Object.values({
    ...{ settings: [[], []], solution: "crho-stand-in", appType: 1, major: 16, minor: 0, revision: 0, sequence: 0 },
    ...{ capabilities: 0, uiLocale: "en-US", dataLocale: "en-US", bindings: 0, documentUrl: "", activation: 0 },
    ...{ integration: 1, token: "", apiSet: "", correlation: "", instance: "1", touch: false, commerce: true },
    requirementSets,
  });

  async function postMessage(text: string): Promise<void> {
    const { methodId, params, callbackId } = JSON.parse(text);
    const reply = (payload: unknown) =>
      void setTimeout(() => page.OSF.ScriptMessaging.agaveHostCallback(callbackId, payload));
    if (methodId === GET_CONTEXT) return reply(context);
    if (methodId === REGISTER_EVENT) {
      if (params.id === RICH_API_MESSAGE) {
        page.standInDeliver = (entries) =>
          page.OSF.ScriptMessaging.agaveHostEventCallback(callbackId, [entries, RICH_API_MESSAGE]);
      }
      return reply([0]);
    }
    if (methodId !== EXECUTE || params.id !== RICH_API_REQUEST) return reply([[INTERNAL_ERROR]]);
    const [request] = params.apiArgs;
    const { status, body } = await page.standInExecute(request[4], request[6]);
    reply([status ? [status] : [0, 200, [], body]]);
  }
  Object.assign(window, { webkit: { messageHandlers: { Agave: { postMessage } } } });
}
