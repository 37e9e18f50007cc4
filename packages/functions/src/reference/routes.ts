import { Hono } from "hono";
import * as z from "zod";
import type { HttpEnv } from "../platform/http/env.ts";
import { anyone, route } from "../platform/http/route.ts";

/** The document and its page are loaded when asked for, so they cost no other request anything. */
export const referenceRoutes = new Hono<HttpEnv>()
  .get(
    "/health",
    route({
      access: "anyone",
      summary: "See that the API is up. It touches no other service.",
      answers: { 200: z.object({ status: z.literal("ok") }) },
    }),
    (c) => c.json({ status: "ok" }),
  )
  .get(
    "/openapi.json",
    route({
      access: "anyone",
      summary: "Read this document.",
      answers: { 200: z.looseObject({}) },
    }),
    async (c) => c.json<object>((await import("./document.ts")).document),
  )
  .get("/docs", anyone, async (c) => (await import("./page.ts")).referencePage(c));
