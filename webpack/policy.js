/**
 * The content security policy, for the page's `<meta>` and for the header that a host sends.
 * Scripts come from the site and from Microsoft; no script can connect to anything but the site.
 */
const directives = {
  "default-src": ["'none'"],
  // office.js, and the one library that it may fetch. HiGHS and the simulator are WebAssembly.
  "script-src": ["'self'", "'wasm-unsafe-eval'", "https://appsforoffice.microsoft.com", "https://ajax.aspnetcdn.com"],
  // On the web, office.js asks a page of Microsoft's whether to trust an Excel at an address that it does not know.
  "frame-src": ["https://appsforoffice.microsoft.com"],
  // Fluent UI injects its styles.
  "style-src": ["'self'", "'unsafe-inline'"],
  "img-src": ["'self'", "data:"],
  "connect-src": ["'self'"],
  "worker-src": ["'self'"],
  "base-uri": ["'none'"],
  "form-action": ["'none'"],
};

const contentSecurityPolicy = Object.entries(directives)
  .map(([name, sources]) => [name, ...sources].join(" "))
  .join("; ");

/** What a host sends with every file of the site. */
const responseHeaders = {
  // A `<meta>` policy does not govern the workers, which are what handle the book.
  "Content-Security-Policy": contentSecurityPolicy,
  // Excel on the web fetches functions.json from its own origin.
  "Access-Control-Allow-Origin": "*",
  "X-Content-Type-Options": "nosniff",
  // An old page would ask for files that a new release no longer has.
  "Cache-Control": "no-cache",
};

module.exports = { contentSecurityPolicy, responseHeaders };
