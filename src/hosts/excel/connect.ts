import { ExcelError } from "./excel-error";

const OFFICE_JS = "https://appsforoffice.microsoft.com/lib/1/hosted/office.js";

/** Office 2021 stops here. The manifest asks for the same. */
const EXCEL_API = "1.14";

/** The signs by which office.js itself finds its host. Without one it has nothing to talk to. */
function insideOffice(): boolean {
  const bridge = (window as { external?: { GetHostInfo?: unknown } }).external;
  if (bridge?.GetHostInfo !== undefined || "agaveHost" in window) return true;
  if (location.search.includes("_host_Info=") || window.name.includes('"hostInfo"')) return true;
  try {
    return sessionStorage.getItem("hostInfoValue") !== null;
  } catch {
    // A browser may refuse storage to a framed page.
    return false;
  }
}

let loading: Promise<boolean> | undefined;

/** Fetches office.js from Microsoft, inside Office only. Excel is not yet told that the add-in is ready. */
export function loadOfficeJs(): Promise<boolean> {
  return (loading ??= new Promise((resolve, reject) => {
    if (!insideOffice()) return resolve(false);
    const script = document.createElement("script");
    script.src = OFFICE_JS;
    script.onload = () => resolve(true);
    script.onerror = () => {
      const message = `Office's own library could not be loaded from ${new URL(OFFICE_JS).host}. Check the connection, then reopen the workbook.`;
      reject(new ExcelError("unavailable", message));
    };
    document.head.append(script);
  }));
}

/** True once Excel is ready, and false in a plain browser. */
export async function connectToExcel(): Promise<boolean> {
  if (!(await loadOfficeJs())) return false;
  const { host } = await Office.onReady();
  if (host !== Office.HostType.Excel) return false;
  if (Office.context.requirements.isSetSupported("ExcelApi", EXCEL_API)) return true;
  throw new ExcelError("unavailable", "CRHO needs Excel 2021, Microsoft 365 or Excel on the web. This Excel is older.");
}

/** Null where Office does not say, and outside it. */
export function officeTheme(): "light" | "dark" | null {
  const background = globalThis.Office?.context?.officeTheme?.bodyBackgroundColor;
  const channels = /(\w\w)(\w\w)(\w\w)$/.exec(background ?? "");
  if (!channels) return null;
  const [red, green, blue] = channels.slice(1).map((hex) => parseInt(hex, 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128 ? "dark" : "light";
}
