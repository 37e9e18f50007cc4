import { html, raw } from "hono/html";
import type { Reply } from "./server.ts";
import type { Mail } from "./ses.ts";

const MAX_LISTED = 200;

// A frame made from srcdoc inherits this, so a mail can neither run code nor load anything.
const policy =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; frame-ancestors 'none'";

const style = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif;
    --line: light-dark(#dcdfe4, #363a42); --soft: light-dark(#565d68, #a5acb8); }
  body { margin: 0; display: grid; grid-template: auto 1fr / minmax(0, 21rem) minmax(0, 1fr);
    height: 100vh; overflow-wrap: anywhere; }
  header { grid-column: 1 / -1; display: flex; gap: 1rem; align-items: baseline;
    padding: .75rem 1.25rem; border-bottom: 1px solid var(--line); }
  header a { margin-left: auto; }
  h1, h2, p { margin: 0; } h1, h2 { font-size: 1.15rem; }
  small { color: var(--soft); font-size: .87rem; }
  nav { overflow: auto; border-right: 1px solid var(--line); }
  nav a { display: grid; padding: .6rem 1.25rem; border-bottom: 1px solid var(--line);
    color: inherit; text-decoration: none; }
  nav a:hover, nav a[aria-current] { background: light-dark(#eef2fb, #232a38); }
  main { display: flex; flex-direction: column; gap: .75rem; padding: 1.25rem; overflow: auto; }
  iframe { flex: 1 0 26rem; border: 1px solid var(--line); border-radius: .5rem; background: #fff; }
  pre { white-space: pre-wrap; }
  @media (width < 46rem) { body { display: block; } nav { max-height: 30vh; border-right: 0; border-bottom: 2px solid var(--line); } }`;

/** The inbox: the newest mail, and one of them opened. */
export async function inboxPage(all: Mail[], id?: string): Promise<Reply> {
  const open = all.find((mail) => mail.id === id) ?? all.at(-1);
  const row = (mail: Mail) => html`
    <a href="?id=${mail.id}" ${mail === open ? raw('aria-current="true"') : ""}>
      <strong>${mail.to}</strong> ${mail.subject}
      <small>${new Date(mail.time).toLocaleString()}</small>
    </a>`;
  const page = await html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      ${open ? "" : raw('<meta http-equiv="refresh" content="2">')}
      <title>Local inbox</title>
      <style>${raw(style)}</style>
      <header>
        <h1>Local inbox</h1>
        <small>${all.length > MAX_LISTED ? `The newest ${MAX_LISTED} of ` : ""}${all.length} sent</small>
        <a href="/_local/inbox">Refresh</a>
      </header>
      <nav aria-label="Mail">${all.slice(-MAX_LISTED).reverse().map(row)}</nav>
      <main>${open ? opened(open) : html`<p>No mail yet. <a href="/">Sign up</a>, and it appears here.</p>`}</main>
    </html>`;
  return {
    status: 200,
    headers: { "content-type": "text/html; charset=utf-8", "content-security-policy": policy },
    body: page.toString(),
  };
}

function opened(mail: Mail) {
  const text = mail.text
    .split(/(https?:\/\/[^\s<>"]+)/)
    .map((part, i) => (i % 2 ? html`<a href="${part}" target="_blank">${part}</a>` : part));
  const frame = html`<iframe title="The mail as HTML"
    sandbox="allow-popups allow-popups-to-escape-sandbox"
    srcdoc="${`<base target="_blank">${mail.html}`}"></iframe>`;
  return html`
    <div><h2>${mail.subject}</h2><small>From ${mail.from} to ${mail.to}</small></div>
    ${mail.html ? frame : ""}
    <details ${mail.html ? "" : "open"}><summary>Plain text</summary><pre>${text}</pre></details>`;
}
