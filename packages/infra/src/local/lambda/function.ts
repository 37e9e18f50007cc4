import { randomUUID } from "node:crypto";
import { devNull } from "node:os";
import { Worker } from "node:worker_threads";
import type { FunctionSpec } from "../../topology/types.ts";
import { accessKeyOf } from "../endpoint/endpoint.ts";
import { account, region } from "../links.ts";
import type { Log } from "../log.ts";
import { bundleUrl, runtimeFile } from "./bundle.ts";
import type { Invocation, Report } from "./runtime.ts";

/** Further invocations wait their turn, and their clock starts only then. */
const MAX_CONCURRENT = 8;
/** As on Lambda, loading has a limit of its own and does not count towards the timeout. */
const LOAD_SECONDS = 60;

export type InvocationResult = { ok: true; result: unknown } | { ok: false };

export interface Lambda {
  spec: FunctionSpec;
  /** Never rejects: a failure is logged, as Lambda logs it. */
  invoke(event: unknown): Promise<InvocationResult>;
  /** The next invocation loads the latest bundle. Those under way finish on the old one. */
  reload(): void;
  crash(reason: string): void;
  stop(): Promise<void>;
}

/** A worker thread, and how to settle each invocation that it is running. */
interface Instance {
  worker: Worker;
  loaded: Promise<void>;
  running: Map<string, (outcome: InvocationResult) => void>;
}

/** Runs a function in a worker thread, whose environment inherits nothing from the shell. */
export function createLambda(
  spec: FunctionSpec,
  stack: { bundles: string; awsEndpoint: string; env: Record<string, string>; log: Log },
): Lambda {
  const { name, timeoutSeconds } = spec;
  const instances = new Set<Instance>();
  const waiting: (() => void)[] = [];
  let current: Instance | undefined;
  let active = 0;
  let stopped = false;

  const logError = (message: string, error: unknown) => {
    const line = { level: "ERROR", message, timestamp: new Date(), function_name: name, error };
    stack.log.output(name, `${JSON.stringify(line)}\n`);
  };

  function end(instance: Instance): Promise<unknown> {
    instances.delete(instance);
    if (current === instance) current = undefined;
    for (const settle of instance.running.values()) settle({ ok: false });
    return instance.worker.terminate();
  }

  function spawn(): Instance {
    const worker = new Worker(runtimeFile(stack.bundles), {
      execArgv: [],
      env: { ...environment(spec, stack.awsEndpoint), ...stack.env },
      workerData: { bundle: bundleUrl(stack.bundles, name), context: context(spec) },
    });
    const loading = Promise.withResolvers<void>();
    const instance: Instance = { worker, loaded: loading.promise, running: new Map() };
    worker.on("message", (report: Report) => {
      if (report.kind === "ready") return loading.resolve();
      if (report.kind === "output") return stack.log.output(name, report.text);
      if (report.kind === "failure") logError("Invocation failed", report.error);
      instance.running.get(report.id)?.(
        report.kind === "result" ? { ok: true, result: JSON.parse(report.result) } : { ok: false },
      );
      if (instance !== current && instance.running.size === 0) void end(instance);
    });
    const die = (error: Error | undefined) => {
      if (!instances.has(instance)) return;
      logError("Crashed", { message: error?.message, stack: error?.stack });
      void end(instance);
    };
    worker.on("error", die).on("exit", (code) => die(new Error(`Exit code ${code}`)));
    instances.add(instance);
    return instance;
  }

  function run(event: unknown): Promise<InvocationResult> {
    current ??= spawn();
    const instance = current;
    const id = randomUUID();
    // Nothing may run past its deadline, and a thread can only be ended whole.
    const endAfter = (seconds: number) =>
      setTimeout(() => {
        logError(`Timed out after ${seconds} s`, undefined);
        void end(instance);
      }, seconds * 1000);
    return new Promise((resolve) => {
      let timer = endAfter(LOAD_SECONDS);
      instance.running.set(id, (outcome) => {
        clearTimeout(timer);
        instance.running.delete(id);
        resolve(outcome);
      });
      void instance.loaded.then(() => {
        if (!instance.running.has(id)) return;
        clearTimeout(timer);
        timer = endAfter(timeoutSeconds);
        const deadline = Date.now() + timeoutSeconds * 1000;
        const invocation: Invocation = { id, event: JSON.stringify(event), deadline };
        instance.worker.postMessage(invocation);
      });
    });
  }

  return {
    spec,
    async invoke(event) {
      if (active < MAX_CONCURRENT) active++;
      else await new Promise<void>((resolve) => waiting.push(resolve));
      const outcome: InvocationResult = stopped ? { ok: false } : await run(event);
      const next = waiting.shift();
      if (next) next();
      else active--;
      return outcome;
    },
    reload() {
      if (current?.running.size === 0) void end(current);
      current = undefined;
    },
    crash(reason) {
      logError("Crashed", { message: reason });
      for (const instance of instances) void end(instance);
    },
    async stop() {
      stopped = true;
      await Promise.all([...instances].map(end));
    },
  };
}

const environment = ({ name, memoryMb }: FunctionSpec, awsEndpoint: string) => ({
  AWS_ENDPOINT_URL: awsEndpoint,
  AWS_REGION: region,
  AWS_ACCESS_KEY_ID: accessKeyOf(name),
  AWS_SECRET_ACCESS_KEY: "local",
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: "true",
  AWS_LAMBDA_FUNCTION_NAME: name,
  AWS_LAMBDA_FUNCTION_VERSION: "$LATEST",
  AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(memoryMb),
  AWS_LAMBDA_INITIALIZATION_TYPE: "on-demand",
});

const context = ({ name, memoryMb }: FunctionSpec) => ({
  functionName: name,
  functionVersion: "$LATEST",
  invokedFunctionArn: `arn:aws:lambda:${region}:${account}:function:${name}`,
  memoryLimitInMB: String(memoryMb),
  logGroupName: `/aws/lambda/${name}`,
  logStreamName: "local",
  callbackWaitsForEmptyEventLoop: true,
});
