import {
  avatarTypes,
  linkToAvatar,
  MAX_AVATAR_MB,
  removeAvatar,
  setAvatar,
} from "@foyer/core/profiles/avatar";
import type { ProfilePorts } from "@foyer/core/profiles/ports";
import { Hono } from "hono";
import { html } from "hono/html";
import type { HttpContext, HttpEnv } from "../platform/http/env.ts";
import { attempt, type Card, type FormPage } from "../platform/http/form.ts";
import { unsupportedType } from "../platform/http/input.ts";
import { redirect } from "../platform/http/page.ts";
import { route, signedIn } from "../platform/http/route.ts";

/** As much as Lambda lets in, so that a picture past the limit is refused beside its field. */
const MAX_FORM_BYTES = 6 * 1024 * 1024;

export const avatarCard = (ports: ProfilePorts): Card => ({
  field: "avatar",
  async show(c, { error }) {
    if (!ports.avatars) return undefined;
    const link = await linkToAvatar(ports)();
    c.set("image", link);
    const problem = error?.details.fields?.find(({ field }) => field === "avatar")?.message;
    return html`<section class="card">
      <h2>Avatar</h2>
      ${link && html`<img class="avatar" src="${link}" alt="Your avatar" width="96" height="96">`}
      <form id="remove-avatar" method="post" action="/account/avatar/remove"></form>
      <form method="post" action="/account/avatar" enctype="multipart/form-data">
        <p class="field">
          <label for="avatar">Picture <span class="quiet">(PNG, JPEG or WebP, up to ${MAX_AVATAR_MB} MB)</span></label>
          <input id="avatar" name="avatar" type="file" accept="${avatarTypes.join()}" required
            ${problem && html`aria-invalid="true" aria-describedby="avatar-problem" autofocus`}>
          ${problem && html`<span class="problem" id="avatar-problem">${problem}</span>`}
        </p>
        <div class="row">
          <button>Upload picture</button>
          ${link && html`<button class="plain" form="remove-avatar">Remove picture</button>`}
        </div>
      </form>
    </section>`;
  },
});

async function readUpload(c: HttpContext): Promise<Uint8Array> {
  const form = await c.req.formData().catch(() => {
    throw unsupportedType("multipart/form-data");
  });
  const file = form.get("avatar");
  return file instanceof File ? file.bytes() : new Uint8Array();
}

export const avatarPages = (ports: ProfilePorts, accountPage: FormPage): Hono<HttpEnv> =>
  new Hono<HttpEnv>()
    .post("/account/avatar", route({ access: "account", maxBodyBytes: MAX_FORM_BYTES }), (c) =>
      attempt(c, accountPage, {}, async () => {
        await setAvatar(ports)(await readUpload(c));
        return redirect(c, "/account", "Your avatar is saved.");
      }),
    )
    .post("/account/avatar/remove", signedIn, async (c) => {
      await removeAvatar(ports)();
      return redirect(c, "/account", "Your avatar is removed.");
    });
