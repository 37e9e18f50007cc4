import { randomUUID } from "node:crypto";
import { afterAll, afterEach, expect } from "vitest";
import { expectDocumented } from "./openapi.ts";
import { linkToken, startTestStack } from "./stack.ts";

export const newAddress = () => `${randomUUID()}@example.com`;

/**
 * A stack for one test file, with the moves that most tests make. Every answer is checked against
 * the OpenAPI document, an error that was not injected fails its test, and at the end no token may be
 * in any table or log.
 *
 * @example
 * const { admin, join } = await useProduct();
 * const ada = await join();
 * await admin("POST", `/users/${ada.id}/suspend`);
 */
export async function useProduct(options: Parameters<typeof startTestStack>[0] = {}) {
  const settings = { "limit.requestsPerClient": 1_000_000, ...options.settings };
  const stack = await startTestStack({ inMemory: true, ...options, settings });

  const request: typeof stack.request = async (method, path, call) => {
    const response = await stack.request(method, path, call);
    expectDocumented(method, path, response);
    return response;
  };
  const admin = (method: string, path: string, body?: unknown) =>
    request(method, `/v1/admin${path}`, { token: stack.adminToken, body });
  const signUp = (email: string, name = "Ada") =>
    request("POST", "/v1/users", { body: { email, name } });
  const redeem = async (email: string, nth = 1) =>
    request("POST", "/v1/sessions", {
      body: { token: linkToken(await stack.waitForMail(email, nth)) },
    });

  /** A new user who is active and signed in. */
  async function join({ email = newAddress(), name = "Ada", role = "user" } = {}) {
    await signUp(email, name);
    const { token, user } = (await redeem(email)).body;
    if (role !== "user") await admin("PUT", `/users/${user.id}/role`, { role });
    return { ...user, role, token };
  }

  /** The statistics, once every event has been counted. */
  async function stats() {
    await stack.idle();
    const { totalUsers, activeUsers } = (await admin("GET", "/stats")).body;
    return { totalUsers, activeUsers };
  }

  afterEach(async () => {
    await stack.setFaults({});
    await stack.idle();
    expect(stack.takeErrors().filter((error) => !error.includes("Injected fault"))).toEqual([]);
  });
  afterAll(async () => {
    try {
      const secrets = /[0-9a-f]{96}/g;
      expect(stack.logs()).toContain("Invocation");
      expect(stack.logs().match(secrets), "tokens in the logs").toBeNull();
      expect((await stack.storedText()).match(secrets), "tokens in the tables").toBeNull();
    } finally {
      await stack.discard();
    }
  });

  return { stack, request, admin, signUp, redeem, join, stats };
}
