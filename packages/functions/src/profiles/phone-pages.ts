import { phoneSchema, readPhone, removePhone, setPhone } from "@foyer/core/profiles/phone";
import type { ProfilePorts } from "@foyer/core/profiles/ports";
import { parse } from "@foyer/core/shared/parse";
import { Hono } from "hono";
import { html } from "hono/html";
import { type HttpEnv, signedInUser } from "../platform/http/env.ts";
import { type Card, type FormPage, field, submit } from "../platform/http/form.ts";
import { redirect } from "../platform/http/page.ts";
import { signedIn } from "../platform/http/route.ts";
import type { Report } from "../platform/telemetry/report.ts";

export const phoneCard = (ports: ProfilePorts, report: Report): Card => ({
  field: "phone",
  async show(c, form) {
    if (!ports.phones) return undefined;
    // Trouble with KMS must not keep a person from the rest of their account.
    const phone = await readPhone(ports)().catch(async (error) => {
      await report(error, { userId: signedInUser(c).id });
      return null;
    });
    const input = { name: "phone", label: "Phone number", value: phone ?? "" };
    return html`<section class="card">
      <h2>Phone</h2>
      <p class="quiet">Optional. Start with + and your country code.</p>
      ${phone === null && html`<p class="notice bad">We cannot show your number just now.</p>`}
      <form id="remove-phone" method="post" action="/account/phone/remove"></form>
      <form method="post" action="/account/phone">
        ${field(form, { ...input, autocomplete: "tel", inputmode: "tel" })}
        <div class="row">
          <button>Save number</button>
          ${phone !== undefined && html`<button class="plain" form="remove-phone">Remove number</button>`}
        </div>
      </form>
    </section>`;
  },
});

export const phonePages = (ports: ProfilePorts, accountPage: FormPage): Hono<HttpEnv> =>
  new Hono<HttpEnv>()
    .post("/account/phone", signedIn, (c) =>
      submit(c, accountPage, async (values) => {
        await setPhone(ports)(parse(phoneSchema, values));
        return redirect(c, "/account", "Your phone number is saved.");
      }),
    )
    .post("/account/phone/remove", signedIn, async (c) => {
      await removePhone(ports)();
      return redirect(c, "/account", "Your phone number is removed.");
    });
