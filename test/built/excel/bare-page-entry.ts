import * as host from "../../../src/hosts/excel";
import { connectToExcel, officeTheme } from "../../../src/hosts/excel/connect";

const functions = { ...host, officeTheme };

async function callHost(text) {
  const [name, ...values] = JSON.parse(text);
  try {
    await connectToExcel();
    return JSON.stringify((await functions[name](...values)) ?? null);
  } catch ({ reason, message }) {
    return JSON.stringify({ reason, message });
  }
}

Object.assign(window, { callHost, host });
