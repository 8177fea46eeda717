export interface BridgeOptions {
  /** As JSON: the version of each set of APIs that the host has. */
  readonly requirementSets: string;
  readonly theme: "light" | "dark";
}

/** The two functions by which the page and the stand-in reach each other. */
export interface Bridged {
  standInExecute(body: string, flags: number): Promise<{ status: number; body?: string }>;
  standInDeliver(entries: unknown[][]): void;
}

/** Runs in the page before any script, so it uses nothing from outside. It is what Excel for Windows gives office.js. */
export function installWindowsBridge({ requirementSets, theme }: BridgeOptions): void {
  type Done = (result: { toArray(): unknown[] }) => void;
  const [RICH_API_REQUEST, RICH_API_MESSAGE, INTERNAL_ERROR] = [93, 33, 5001];
  const page = window as unknown as Bridged & { OfficeExtension: { CommonUtility: Record<string, boolean> } };
  const safeArray = (items: unknown[]) => ({ toArray: () => items });
  const handlers = new Map<number, (id: number, entries: object) => void>();
  const [bodyBackgroundColor, bodyForegroundColor] = theme === "dark" ? [0x262626, 0xffffff] : [0xffffff, 0x262626];
  const answers = {
    GetAppType: 1,
    GetSolutionRef: "crho-stand-in",
    GetSolutionToken: "",
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US",
    GetDocUrl: "",
    GetAppCapabilities: 0,
    GetActivationMode: 0,
    GetControlIntegrationLevel: 1,
    GetSettings: { Read() {} },
    GetSupportedMatrix: requirementSets,
    GetOfficeThemeInfo: JSON.stringify({ bodyBackgroundColor, bodyForegroundColor }),
  };
  const context = Object.fromEntries(Object.entries(answers).map(([name, answer]) => [name, () => answer]));

  page.standInDeliver = (entries) => handlers.get(RICH_API_MESSAGE)?.(RICH_API_MESSAGE, safeArray(entries));
  const external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetLoggingAllowed: () => false,
    GetContext() {
      // From here on, an API newer than the host's throws.
      page.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
      return context;
    },
    RegisterEvent(id: number, _target: string, handler: (id: number, entries: object) => void, done: Done) {
      handlers.set(id, handler);
      setTimeout(() => done(safeArray([0])));
    },
    UnregisterEvent(id: number, _target: string, done: Done) {
      handlers.delete(id);
      done(safeArray([0]));
    },
    async Execute(id: number, [request]: unknown[][], done: Done) {
      if (id !== RICH_API_REQUEST) return done(safeArray([INTERNAL_ERROR]));
      const { status, body } = await page.standInExecute(request[4] as string, request[6] as number);
      done(safeArray(status ? [status] : [0, 200, [], body]));
    },
  };
  Object.defineProperty(window, "external", { value: external, configurable: true, writable: true });
}
