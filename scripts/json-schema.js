// The JSON Schema of build.json, from the schemas that check it and the parts' options.
import { toJsonSchema } from '@valibot/to-json-schema';
import { buildJson } from '../dist/src/json/format.js';
import { describedParts, describedPresets } from './describe-parts.js';

const use = buildJson.entries.use;

function convert(schema) {
  const overrideSchema = ({ valibotSchema }) => {
    if (valibotSchema === use) return { $ref: '#/definitions/use' };
    if (valibotSchema.type === 'record') return { type: 'object', additionalProperties: convert(valibotSchema.value) };
    // JSON has no regular expressions or functions. A custom check outside a union is of a plain value.
    if (valibotSchema.type === 'union') {
      return {
        anyOf: valibotSchema.options.filter(({ type }) => type !== 'instance' && type !== 'custom').map(convert),
      };
    }
    return undefined;
  };
  // A pattern in JSON Schema has no flags, and would refuse what the part accepts.
  const overrideAction = ({ valibotAction, jsonSchema }) =>
    valibotAction.requirement?.flags ? Object.assign(jsonSchema, { pattern: undefined }) : undefined;
  const { $schema: _, ...result } = toJsonSchema(schema, {
    errorMode: 'ignore',
    typeMode: 'input',
    overrideSchema,
    overrideAction,
  });
  return result;
}

function partSchema({ definition, options }) {
  const result = definition.options ? convert(definition.options) : { type: 'object', additionalProperties: false };
  for (const { name, text } of options) result.properties[name].description = text;
  return result;
}

export function buildJsonSchema() {
  const definitions = Object.fromEntries(describedParts.map((part) => [part.name, partSchema(part)]));
  const ref = (name) => ({ $ref: `#/definitions/${name}` });
  for (const { name, definition } of describedPresets) {
    const parts = Object.keys(definition.parts).map((part) => [part, { anyOf: [{ type: 'boolean' }, ref(part)] }]);
    const properties = { ...definitions[definition.main?.name]?.properties, ...Object.fromEntries(parts) };
    definitions[name] = { type: 'object', properties, additionalProperties: false };
  }

  const all = [...describedPresets, ...describedParts];
  const foreign = {
    type: 'string',
    not: { enum: all.map(({ name }) => name) },
    description: 'A local file or an npm package.',
  };
  const pair = (name, options) => ({ type: 'array', items: [name, options], minItems: 1, maxItems: 2 });
  const builtIn = all.flatMap(({ name, text, definition }) => {
    const label = { const: name, description: text };
    return [label, pair(label, definition.shorthand ? { anyOf: [{ type: 'string' }, ref(name)] } : ref(name))];
  });
  definitions.use = { type: 'array', items: { anyOf: [...builtIn, foreign, pair(foreign, {})] } };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'build.json of webpack-fragments',
    ...convert(buildJson),
    definitions,
  };
}
