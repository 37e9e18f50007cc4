import { UpdateCommand } from "@aws-sdk/lib-dynamodb";
import { png } from "../support/picture.ts";
import { linkToken } from "../support/stack.ts";

/** Leaves an item of every kind, and an event of every type, in a stack. Add your own to it. */
export async function sampleLife(stack) {
  async function call(method, path, token, body) {
    const answer = await stack.request(method, path, { token, body });
    if (answer.status >= 400) throw new Error(`${method} ${path}: ${answer.body.detail}`);
    await stack.idle();
    return answer.body;
  }
  const admin = (method, path, body) => call(method, `/v1/admin${path}`, stack.adminToken, body);
  const create = (email) => admin("POST", "/users", { email, name: "李" });
  const link = async (email) => linkToken((await stack.mail(email)).at(-1));
  const redeem = async (email) =>
    (await call("POST", "/v1/sessions", "", { token: await link(email) })).token;

  await call("POST", "/v1/users", "", { email: "ada@example.com", name: "Ada" });
  await call("DELETE", "/v1/sessions", await redeem("ada@example.com"));
  await call("POST", "/v1/sign-in-links", "", { email: "ada@example.com" });
  let token = await redeem("ada@example.com");
  await call("PATCH", "/v1/me", token, { name: "Ada Ó Súilleabháin" });
  await call("POST", "/v1/me/email", token, { email: "ada@example.org" });
  token = await redeem("ada@example.org");
  await call("POST", "/v1/me/email", token, { email: "ada@example.net" });
  for (const first of [true, false]) {
    await call("PUT", "/v1/me/phone", token, { phone: "+442079460000" });
    await fetch(`${stack.url}/v1/me/avatar`, {
      method: "PUT",
      headers: { authorization: `Bearer ${token}`, "content-type": "image/png" },
      body: png,
    });
    for (const part of first ? ["phone", "avatar"] : [])
      await call("DELETE", `/v1/me/${part}`, token);
  }

  const { id } = await create("bounce@simulator.amazonses.com");
  await admin("PUT", `/users/${id}/role`, { role: "support" });
  for (const step of ["suspend", "restore", "suspend"]) await admin("POST", `/users/${id}/${step}`);
  await admin("DELETE", `/users/${(await create("gone@example.com")).id}`);
  await stack.documents().send(
    new UpdateCommand({
      TableName: stack.tableName("Users"),
      Key: { id: (await create("late@example.com")).id },
      UpdateExpression: "SET expiresAt = :past",
      ExpressionAttributeValues: { ":past": Math.floor(Date.now() / 1000) - 1 },
    }),
  );
  await stack.sweepExpired();
  await admin("PUT", "/settings/feature.registration", { value: { percentage: 50 } });
  await create("pending@example.com");
  await stack.setFaults({ ses: { fail: 1 } });
  await create("unlucky@example.com");
  return { token, link: await link("pending@example.com") };
}
