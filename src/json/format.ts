import * as v from 'valibot';
import { object, oneOrMany, text } from '../core/schema.js';

const USE = 'must be a name, or a name with options such as ["html", { "title": "Shop" }].';
const use = v.optional(v.array(v.union([text, v.strictTuple([text, v.optional(v.unknown())], USE)], USE)));

const layer = {
  use,
  entry: v.optional(v.union([oneOrMany(text), v.record(v.string(), oneOrMany(text))])),
  outputDir: v.optional(text),
  publicPath: v.optional(v.string()),
};
const task = { ...layer, development: v.optional(object(layer)), production: v.optional(object(layer)) };

/** The format of build.json. */
export const buildJson = object({
  $schema: v.optional(v.string()),
  extends: v.optional(oneOrMany(text)),
  ...task,
  tasks: v.optional(v.record(text, object(task))),
});

/** The content of a build.json. */
export type BuildJson = v.InferOutput<typeof buildJson>;

/** What a task, the top level or a mode's additions hold. */
export type Layer = Pick<BuildJson, keyof typeof layer>;
