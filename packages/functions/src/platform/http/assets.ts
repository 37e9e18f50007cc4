import { Hono } from "hono";
import type { HttpEnv } from "./env.ts";
import { anyone } from "./route.ts";
import { icon, styles } from "./styles.ts";

const asset = (type: string): Record<string, string> => ({
  "content-type": type,
  "cache-control": "public, max-age=300",
});

export const assets = new Hono<HttpEnv>()
  .get("/styles.css", anyone, (c) => c.body(styles, 200, asset("text/css; charset=utf-8")))
  .get("/icon.svg", anyone, (c) => c.body(icon, 200, asset("image/svg+xml")));
