import { expect, test } from "vitest";
import { addUser, fakePorts, runAs } from "../../../../tests/fakes/ports.ts";
import { importUser } from "./import-user.ts";

test.each([
  ["pending", "active", "updated", { status: "active", name: "From the file" }],
  ["pending", "suspended", "updated", { status: "suspended", name: "From the file" }],
  ["pending", "pending", "existing", { status: "pending", name: "Ada" }],
  ["suspended", "active", "existing", { status: "suspended", name: "Ada" }],
  ["active", "suspended", "existing", { status: "active" }],
])("a %s account that a file calls %s is %s", async (stored, status, outcome, expected) => {
  const ports = fakePorts();
  const { id, email } = await addUser(ports, { status: stored });
  const row = { email, status, name: "From the file" };
  expect(await runAs("admin", () => importUser(ports)(row))).toBe(outcome);
  expect(await ports.users.get(id)).toMatchObject(expected);
});
