// The entities of ORMs. Each keeps its values in a place of its own, beside internals that lead to the connection. They
// are read from there, since `toJSON()` would run the program's getters. TypeORM, Objection, Prisma and Drizzle keep
// the values in ordinary properties, and need nothing here.
import { GETTER, isObject, nameOfClass, ownValue, readOwn } from "../objects.js";

/** Each object that this file knows has or inherits one of these. */
export const ENTITY_KEYS = [
  "_previousDataValues",
  "$isMongooseDocumentPrototype",
  "_previousAttributes",
  "_byId",
  "__helper",
  "_property",
  "_bsontype",
];

export interface Entity {
  values: Map<string, unknown>;
  /** As they were loaded. They are never shown, but an old password is a secret too. */
  previous?: unknown;
}

/** Nothing for any other object. */
export function entityOf(value: object): Entity | undefined {
  // Sequelize
  if ("_previousDataValues" in value) return keptIn(value, ["dataValues"], "_previousDataValues");
  // Bookshelf
  if ("_previousAttributes" in value) return keptIn(value, ["attributes", "relations"], "_previousAttributes");
  if ("$isMongooseDocumentPrototype" in value) return mongooseDocument(value);
  if ("__helper" in value && "__meta" in value) return mikroEntity(value);
  return undefined;
}

/** The entity or list that a relation's wrapper stands for. Any other object stands for itself. */
export function unwrap(value: object): object {
  const key = wrappedKeyOf(value);
  const inner = key && ownValue(value, key);
  return isObject(inner) ? inner : value;
}

function wrappedKeyOf(value: object): string | undefined {
  // MikroORM's `Reference` and `Collection`
  if ("__helper" in value && "unwrap" in value && "entity" in value) return "entity";
  if ("_property" in value && "owner" in value && "loadItems" in value) return "items";
  // Bookshelf's `Collection`
  if ("_byId" in value && "model" in value) return "models";
  return undefined;
}

/** Whether it is an id or number of MongoDB, whose properties are only its bytes. */
export function isBsonScalar(value: object): boolean {
  if (!("_bsontype" in value)) return false;
  const name = nameOfClass(Object.getPrototypeOf(value) as object | null);
  return ["ObjectId", "Decimal128", "Long", "UUID"].includes(name);
}

function keptIn(entity: object, keys: string[], previousKey: string): Entity | undefined {
  const holders = keys.map((key) => ownValue(entity, key));
  if (!holders.every(isObject)) return undefined;
  return { values: new Map(holders.flatMap(propertiesOf)), previous: ownValue(entity, previousKey) };
}

function mongooseDocument(document: object): Entity {
  let values = ownValue(document, "_doc");
  // A nested path, such as `user.address`, shares the values of its whole document.
  const path = ownValue(ownValue(document, "$__"), "nestedPath");
  if (typeof path === "string") values = path.split(".").reduce(ownValue, values);
  return { values: new Map(isObject(values) ? propertiesOf(values) : []) };
}

/** MikroORM turns the properties whose changes it tracks into getters, and keeps their values in a helper. */
function mikroEntity(entity: object): Entity {
  const helper = ownValue(entity, "__helper");
  const tracked = ownValue(helper, "__data");
  const values = new Map(propertiesOf(entity));
  for (const [key, value] of isObject(tracked) ? propertiesOf(tracked) : []) {
    if (values.get(key) === GETTER) values.set(key, value);
  }
  return { values, previous: ownValue(helper, "__originalEntityData") };
}

function propertiesOf(holder: object): [string, unknown][] {
  return Object.keys(holder).map((key) => [key, readOwn(holder, key)]);
}
