import { parse } from "@foyer/core/shared/parse";
import { deleteAccount } from "@foyer/core/users/delete-account";
import { emailChangeSchema, requestEmailChange } from "@foyer/core/users/request-email-change";
import { accountUpdateSchema, updateAccount } from "@foyer/core/users/update-account";
import { Hono } from "hono";
import { forgetSession } from "../platform/http/credentials.ts";
import type { HttpEnv } from "../platform/http/env.ts";
import { blank, type FormPage, submit } from "../platform/http/form.ts";
import { redirect } from "../platform/http/page.ts";
import { signedIn } from "../platform/http/route.ts";
import type { PortsOf } from "../platform/ports-of.ts";
import { deletionPage } from "./account-view.ts";

export const accountPages = (
  ports: PortsOf<typeof requestEmailChange>,
  accountPage: FormPage,
): Hono<HttpEnv> =>
  new Hono<HttpEnv>()
    .get("/account", signedIn, (c) => accountPage(c, blank))
    .post("/account/name", signedIn, (c) =>
      submit(c, accountPage, async ({ name, version }) => {
        await updateAccount(ports)(parse(accountUpdateSchema, { name, version: Number(version) }));
        return redirect(c, "/account", "Your name is saved.");
      }),
    )
    .post("/account/email", signedIn, (c) =>
      submit(c, accountPage, async (values) => {
        const { email } = parse(emailChangeSchema, values);
        await requestEmailChange(ports)({ email });
        return redirect(c, "/account", `Open the link that we are mailing to ${email}.`);
      }),
    )
    .get("/account/delete", signedIn, (c) => deletionPage(c, blank))
    .post("/account/delete", signedIn, (c) =>
      submit(c, deletionPage, async () => {
        await deleteAccount(ports)();
        forgetSession(c);
        return redirect(c, "/sign-up", "Your account is deleted.");
      }),
    );
