import type { Bridged, BridgeOptions } from "./bridge";

/** The page of Excel on the web, as far as an add-in knows it: a frame that is named after the conversation in it. */
export function webHostPage(addinUrl: string, hostOrigin: string): string {
  const name = JSON.stringify({ xdmInfo: `conversation|crho-stand-in|${hostOrigin}`, serializerVersion: 1 });
  const sandbox = "allow-scripts allow-forms allow-same-origin allow-popups allow-downloads allow-modals";
  const size = "position: fixed; inset: 0; width: 100%; height: 100%; border: 0";
  return `<!doctype html><title>Excel</title><link rel="icon" href="data:,">
    <iframe name='${name}' src="${addinUrl}" sandbox="${sandbox}" style="${size}"></iframe>`;
}

/** Runs in that page before any script, so it uses nothing from outside. It answers office.js's messages. */
export function installWebBridge({ requirementSets }: BridgeOptions): void {
  if (window !== top) return;
  const [RESPONSE, REGISTER_EVENT, FOR_CALL, FOR_EVENT] = [1, 1, 0, 1];
  const [EXCEL_WEB_APP, RICH_API_REQUEST, RICH_API_MESSAGE, INTERNAL_ERROR] = [64, 93, 33, 5001];
  const page = window as unknown as Bridged;
  const context = {
    ...{ _id: "crho-stand-in", _appName: EXCEL_WEB_APP, _appVersion: "16", _appUILocale: "en-US" },
    ...{ _dataLocale: "en-US", _docUrl: "", _clientMode: 1, _settings: [], _reason: "inserted", _osfControlType: 1 },
    _requirementMatrix: requirementSets,
  };

  addEventListener("message", async ({ data, source, origin }) => {
    const request = JSON.parse(data);
    const send = (_data: unknown, _responseType = FOR_CALL) =>
      (source as Window).postMessage(
        JSON.stringify({ ...request, _messageType: RESPONSE, _errorCode: 0, _responseType, _data }),
        origin,
      );
    if (request._actionName === "ContextActivationManager_getAppContextAsync") return send(context);
    if (request._actionType === REGISTER_EVENT && request._data.eventDispId === RICH_API_MESSAGE) {
      page.standInDeliver = (entries) => send({ ArrayData: entries }, FOR_EVENT);
    }
    if (request._actionName !== "executeMethod") return send({ Error: 0 });
    const { DdaMethod, ArrayData } = request._data;
    if (DdaMethod.DispatchId !== RICH_API_REQUEST) return send({ Version: 1, Error: INTERNAL_ERROR });
    const { status, body } = await page.standInExecute(ArrayData[4], ArrayData[6]);
    send({ Version: 1, Error: status, Data: [200, [], body] });
  });
}
