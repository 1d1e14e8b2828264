import * as z from "zod";
import { PRODUCT } from "../analysis/scene/product.js";
import type { Answer, Route } from "./route.js";
import { ANSWER_SCHEMAS, REQUEST_SCHEMAS, SCHEMAS } from "./schemas.js";
import type { ServiceSettings } from "./settings.js";

const AS_WRITTEN: z.core.ToJSONSchemaParams = {
  io: "input",
  unrepresentable: "any",
  // To Zod, "readonly" means frozen. To OpenAPI it means that a client may not send the field.
  override: ({ jsonSchema }) => void delete jsonSchema.readOnly,
};

const names = new Map(Object.entries(SCHEMAS).map(([name, schema]) => [schema, name]));

const addressOf = (id: string): string => `#/components/schemas/${id}`;

function reference(schema: z.ZodType): object {
  if (schema instanceof z.ZodArray) return { type: "array", items: reference(schema.element as z.ZodType) };
  return { $ref: addressOf(names.get(schema)!) };
}

function contentOf(content: z.ZodType | string): object {
  return typeof content === "string" ? { [content]: {} } : { "application/json": { schema: reference(content) } };
}

const FILES = {
  "multipart/form-data": {
    schema: {
      type: "object",
      properties: { files: { type: "array", items: { type: "string", contentMediaType: "application/octet-stream" } } },
    },
  },
};

function responseOf([description, content]: Answer): object {
  return { description, content: content && contentOf(content) };
}

function parametersOf({ path, parameters, needsIfMatch }: Route): object[] {
  const { properties = {}, required = [] } = z.toJSONSchema(parameters ?? z.object(), AS_WRITTEN);
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => name);
  return [
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: inPath.includes(name) ? "path" : "query",
      required: required.includes(name),
      schema,
    })),
    ...(needsIfMatch ? [{ name: "If-Match", in: "header", required: true, schema: { type: "string" } }] : []),
  ];
}

function operationOf(route: Route): object {
  const { operationId, summary, open, body, answers } = route;
  const all: Record<string, Answer> = { ...answers, default: ["A refusal", SCHEMAS.Error] };
  return {
    operationId,
    summary,
    security: open && [],
    parameters: parametersOf(route),
    requestBody: body && {
      required: true,
      content: body === "files" ? FILES : contentOf(typeof body === "string" ? "application/octet-stream" : body),
    },
    responses: Object.fromEntries(Object.entries(all).map(([status, answer]) => [status, responseOf(answer)])),
  };
}

export function openApiOf(routes: Route[], { token, publicUrl }: ServiceSettings): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[route.path.replace(/:(\w+)/g, "{$1}")] ??= {})[route.method] = operationOf(route);
  const requests = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(REQUEST_SCHEMAS)) requests.add(schema, { id });
  const { schemas } = z.toJSONSchema(requests, { ...AS_WRITTEN, uri: addressOf });
  for (const schema of Object.values(schemas)) {
    // OpenAPI finds a component by its path, and JSON Schema forbids a fragment ("#/…") in `$id`.
    delete schema.$id;
    delete schema.$schema;
  }
  return {
    openapi: "3.1.0",
    info: { title: PRODUCT.name, version: PRODUCT.version },
    servers: publicUrl && [{ url: publicUrl }],
    security: token === undefined ? [] : [{ token: [] }],
    paths,
    components: {
      schemas: { ...schemas, ...ANSWER_SCHEMAS },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}
