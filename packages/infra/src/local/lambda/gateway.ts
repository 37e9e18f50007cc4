import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { APIGatewayProxyEventV2 } from "aws-lambda";
import * as z from "zod";
import { account } from "../links.ts";
import { type Incoming, json, type Reply, splitUrl, tooLarge } from "../server.ts";
import type { Lambda } from "./function.ts";

const MAX_PAYLOAD_BYTES = 6 * 2 ** 20;
const textual = /^(text\/|application\/(json|xml|javascript)\b)/i;

const responseSchema = z.object({
  statusCode: z.int(),
  headers: z.record(z.string(), z.coerce.string()).optional(),
  cookies: z.array(z.string()).optional(),
  body: z.string().default(""),
  isBase64Encoded: z.boolean().optional(),
});

/** API Gateway's HTTP API: it picks a function by route key and speaks payload 2.0 to it. */
export function createGateway(
  lambdas: Lambda[],
): (request: Incoming, raw: IncomingMessage) => Promise<Reply> {
  const routes = lambdas
    .flatMap((lambda) => {
      const { trigger } = lambda.spec;
      return trigger.kind === "http" ? trigger.routes.map((key) => compileRoute(key, lambda)) : [];
    })
    .sort((a, b) => a.vagueness - b.vagueness || b.key.length - a.key.length);

  return async (request, raw) => {
    const line = `${request.method} ${splitUrl(request.url).path}`;
    const route = routes.find(({ pattern }) => pattern.test(line));
    if (!route) return json(404, { message: "Not Found" });
    const pathParameters = route.pattern.exec(line)?.groups;
    const event = { ...toEvent(request, raw, route.key), pathParameters };
    if (Buffer.byteLength(event.body ?? "") > MAX_PAYLOAD_BYTES) return tooLarge;

    const outcome = await route.lambda.invoke(event);
    if (!outcome.ok) return json(500, { message: "Internal Server Error" });
    const response = responseSchema.safeParse(outcome.result);
    if (!response.success) return json(200, outcome.result);
    const { statusCode, headers, cookies, body, isBase64Encoded } = response.data;
    return {
      status: statusCode,
      headers: { ...headers, "set-cookie": cookies ?? headers?.["set-cookie"] },
      body: Buffer.from(body, isBase64Encoded ? "base64" : "utf8"),
    };
  };
}

function compileRoute(key: string, lambda: Lambda) {
  const source = key
    .replace(/[.*?^$()[\]|\\]/g, "\\$&")
    .replace(/^ANY /, "\\w+ ")
    .replace(/\{(\w+)\+\}/, "(?<$1>.+)")
    .replace(/\{(\w+)\}/g, "(?<$1>[^/]+)");
  // The most specific route wins.
  const vagueness = [/^\$default$/, /\+\}/, /\{/, /^ANY /].reduce(
    (sum, sign) => sum * 2 + Number(sign.test(key)),
    0,
  );
  return { key, lambda, vagueness, pattern: key === "$default" ? /^/ : new RegExp(`^${source}$`) };
}

function toEvent(
  { method, url, body }: Incoming,
  raw: IncomingMessage,
  routeKey: string,
): APIGatewayProxyEventV2 {
  const { path, query } = splitUrl(url);
  const sourceIp = raw.socket.remoteAddress ?? "";
  // Node reads header bytes as Latin-1, and API Gateway as UTF-8.
  const decode = (values: string[] = []) => values.map((v) => Buffer.from(v, "latin1").toString());
  const { cookie, ...rest } = raw.headersDistinct;
  const headers = Object.fromEntries(
    Object.entries(rest).map(([name, values]) => [name, decode(values).join(",")]),
  );
  headers["x-forwarded-for"] = [...decode(rest["x-forwarded-for"]), sourceIp].join(", ");
  headers["x-forwarded-proto"] = "http";
  const params = new URLSearchParams(query);
  const joined = [...params.keys()].map((name) => [name, params.getAll(name).join(",")]);
  const isBase64Encoded = body.length > 0 && !textual.test(headers["content-type"] ?? "");
  const now = new Date();
  const [, day, month, year, clock] = now.toUTCString().split(" ");
  return {
    version: "2.0",
    routeKey,
    rawPath: path,
    rawQueryString: query,
    cookies: cookie && decode(cookie).flatMap((line) => line.split(/;\s*/)),
    headers,
    queryStringParameters: query ? Object.fromEntries(joined) : undefined,
    requestContext: {
      accountId: account,
      apiId: "local",
      domainName: headers.host ?? "",
      domainPrefix: "local",
      http: {
        method,
        path,
        protocol: "HTTP/1.1",
        sourceIp,
        userAgent: headers["user-agent"] ?? "",
      },
      requestId: randomUUID(),
      routeKey,
      stage: "$default",
      time: `${day}/${month}/${year}:${clock} +0000`,
      timeEpoch: now.getTime(),
    },
    body: body.length > 0 ? body.toString(isBase64Encoded ? "base64" : "utf8") : undefined,
    isBase64Encoded,
  };
}
