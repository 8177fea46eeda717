import { createRoot } from "react-dom/client";
import { connectToExcel } from "../src/hosts/excel/connect";
import { App } from "./App";
import { browserHost } from "./host/browser-host";
import { hostStore } from "./host/host";
import { messageOf } from "./state/activity";
import { bookStore, followBook } from "./state/book";
import { keepSettingsWith } from "./state/settings";
import { followScheme } from "./theme";

async function connect(): Promise<void> {
  const host = (await connectToExcel()) ? (await import("./host/excel-host")).excelHost() : browserHost;
  followScheme();
  hostStore.set(host);
  // The settings come first, so that no run starts without them.
  if (host.live) await keepSettingsWith(host.live);
  followBook(host);
}

// Excel can be slow to answer, so the pane is drawn first.
createRoot(document.getElementById("root")!).render(<App />);
connect().catch((error) => bookStore.set({ status: "failed", message: messageOf(error) }));
