/** Finds what a change of a JSON Schema, or of the OpenAPI document, would break. */

const variants = (schema) => schema.anyOf ?? schema.oneOf ?? [schema];
const values = (schema) => ("const" in schema ? [schema.const] : schema.enum);
const bounds = {
  ...{ maximum: 1, exclusiveMaximum: 1, maxLength: 1, maxItems: 1 },
  ...{ minimum: -1, exclusiveMinimum: -1, minLength: -1, minItems: -1 },
};

/** The ways in which a value that fits `sent` may fail to fit `taken`, at this level alone. */
function misfits(sent, taken) {
  const takesType = (type) =>
    [taken.type].flat().some((each) => each === type || (each === "number" && type === "integer"));
  const takesValue = (value) => values(taken).includes(value);
  return [
    taken.type && ![sent.type].flat().every(takesType) && "type",
    values(taken) && !values(sent)?.every(takesValue) && "values",
    ...["format", "pattern"].map((key) => key in taken && sent[key] !== taken[key] && key),
    ...Object.entries(bounds).map(
      ([key, sign]) => key in taken && !(sign * sent[key] <= sign * taken[key]) && key,
    ),
    taken.additionalProperties === false && sent.additionalProperties !== false && "strictness",
    ...(taken.required ?? []).map((name) => !sent.required?.includes(name) && `need for ${name}`),
  ].filter(Boolean);
}

/** As `input`, the new schema must take all that the old took; as `output`, give only what it gave. */
function schemaBreaks(old, now, flow: "input" | "output", at = ""): string[] {
  if (!now) return [`${at} has gone`];
  if ([old, now].some(({ anyOf, oneOf }) => anyOf ?? oneOf)) {
    const fits = (a, b) => schemaBreaks(a, b, flow).length === 0;
    const covered =
      flow === "input"
        ? variants(old).every((a) => variants(now).some((b) => fits(a, b)))
        : variants(now).every((b) => variants(old).some((a) => fits(a, b)));
    return covered ? [] : [`${at} has changed its alternatives`];
  }
  const here = flow === "input" ? misfits(old, now) : misfits(now, old);
  return [
    ...here.map((what) => `${at} has changed its ${what}`),
    ...(old.items ? schemaBreaks(old.items, now.items, flow, `${at}[]`) : []),
    ...(old.additionalProperties?.type
      ? schemaBreaks(old.additionalProperties, now.additionalProperties, flow, `${at}.*`)
      : []),
    ...Object.entries(old.properties ?? {}).flatMap(([name, schema]) =>
      schemaBreaks(schema, now.properties?.[name], flow, `${at}.${name}`),
    ),
  ];
}

/** Each operation as schemas alone, with every reference resolved. */
function operations({ paths, components }) {
  const resolve = (value) =>
    JSON.parse(JSON.stringify(value), (_, inner) =>
      inner?.$ref ? resolve(components.schemas[inner.$ref.split("/").at(-1)]) : inner,
    );
  const object = (entries, required = []) => ({
    properties: Object.fromEntries(entries),
    required,
  });
  const byType = (content = {}) =>
    object(Object.entries(content).map(([type, { schema = {} }]) => [type, schema]));

  return new Map(
    Object.entries(resolve(paths)).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { parameters, requestBody, responses, security }]) => {
        const inputs = [...parameters, { ...requestBody, name: "body" }];
        const input = object(
          inputs.map(({ name, schema, content }) => [name, schema ?? byType(content)]),
          [
            ...inputs.filter(({ required }) => required).map(({ name }) => name),
            ...(security.length > 0 ? ["a session"] : []),
          ],
        );
        const output = object(
          Object.entries(responses).map(([status, { content }]) => [status, byType(content)]),
        );
        return [`${method.toUpperCase()} ${path}`, { input, output }];
      }),
    ),
  );
}

export function apiBreaks(old, now): string[] {
  const current = operations(now);
  return [...operations(old)].flatMap(([name, before]) =>
    (["input", "output"] as const).flatMap((flow) =>
      schemaBreaks(before[flow], current.get(name)?.[flow], flow, `${name} ${flow}`),
    ),
  );
}

/** Old events must still be read, and old readers must cope with new ones. */
export const eventBreaks = (old, now): string[] =>
  Object.entries(old).flatMap(([name, schema]) =>
    (["input", "output"] as const).flatMap((flow) => schemaBreaks(schema, now[name], flow, name)),
  );
