// `@Log` on the entities of real ORMs. None of them connects to a database.
import { EntitySchema, MikroORM } from "@mikro-orm/postgresql";
import mongoose from "mongoose";
import { DataTypes, Model, Sequelize } from "sequelize";
import { describe, expect, test, vi } from "vitest";
import { outcome, woven } from "./support.js";

const SOURCE = `
  /** @Log */ export function take(value) {}
  /** @Log */ export function fail(value, text) { throw new Error(text()); }
  /** @Log */ export function takePart(/** @Redact("name") */ value) {}
  export function marked(Base) {
    class User extends Base {
      /** @Redact */ pin;
      constructor(...args) { super(...args); delete this.pin; }
      /** @Log */ check() { throw new Error("wrong " + this.pin); }
    }
    return User;
  }`;

function shown(value, name = "take") {
  const module = woven("babel", SOURCE);
  module[name](value);
  return module.logs[0].args.value;
}

describe("Sequelize", () => {
  const connection = () => new Sequelize("postgres://app:hunter2@localhost/shop");
  const fields = () => ({ name: DataTypes.STRING, password: DataTypes.STRING, pin: DataTypes.STRING });

  test("shows the values and the included rows, and runs no getter", () => {
    const sequelize = connection();
    const get = vi.fn();
    const User = sequelize.define("User", { ...fields(), name: { type: DataTypes.STRING, get } });
    const Order = sequelize.define("Order", { total: DataTypes.INTEGER });
    User.hasMany(Order, { as: "orders" });
    const values = { id: 1, name: "Ann", password: "hunter3", orders: [{ id: 2, total: 5 }] };
    const user = User.build(values, { include: ["orders"] });
    expect(shown(user)).toEqual({ ...values, password: "[redacted]" });
    expect(shown(user, "takePart").name).toBe("[redacted]");
    expect(get).not.toHaveBeenCalled();
  });

  test("hides a marked field, and the password that a row was loaded with", async () => {
    const module = woven("babel", SOURCE);
    const User = module.marked(Model).init(fields(), { sequelize: connection() });
    const user = User.build({ id: 1, pin: "hunter4", password: "hunter5" }, { raw: true, isNewRecord: false });
    user.password = "hunter6";
    await outcome(() => module.fail(user, () => `${user.previous("password")} is taken`));
    await outcome(() => user.check());
    expect(module.logs[0].args.value).toEqual({ id: 1, pin: "[redacted]", password: "[redacted]" });
    expect(module.logs.flatMap(({ error }) => error?.message ?? [])).toEqual([
      "[redacted] is taken",
      "wrong [redacted]",
    ]);
  });
});

test("Mongoose: shows a document, its subdocuments and a nested path, and runs no getter", () => {
  const get = vi.fn((value) => value);
  const schema = new mongoose.Schema({
    name: { type: String, get },
    password: String,
    address: { city: String },
    lines: [new mongoose.Schema({ price: mongoose.Schema.Types.Decimal128, apiKey: String }, { _id: false })],
    labels: { type: Map, of: String },
  });
  const values = {
    _id: "65a000000000000000000001",
    name: "Ann",
    password: "hunter2",
    address: { city: "Oslo" },
    lines: [{ price: "1.50", apiKey: "hunter3" }],
    labels: { tier: "gold" },
  };
  const user = new (mongoose.model("User", schema))(values);
  get.mockClear();
  expect(shown(user)).toEqual({ ...values, password: "[redacted]", lines: [{ price: "1.50", apiKey: "[redacted]" }] });
  expect(shown(user.address)).toEqual({ city: "Oslo" });
  expect(get).not.toHaveBeenCalled();
});

test("MikroORM: shows an entity, its collections and its references", async () => {
  class Author {}
  class Book {}
  const id = { type: "number", primary: true };
  const text = { type: "string" };
  const books = { kind: "1:m", entity: () => Book, mappedBy: "author" };
  const author = { kind: "m:1", entity: () => Author, ref: true };
  const entities = [
    new EntitySchema({ class: Author, properties: { id, name: text, password: text, books } }),
    new EntitySchema({ class: Book, properties: { id, title: text, author } }),
  ];
  expect(shown(new Author())).toEqual({});
  const manager = MikroORM.initSync({ entities, dbName: "shop", password: "hunter2", connect: false }).em.fork();
  const ann = manager.create(Author, { id: 1, name: "Ann", password: "hunter3" });
  const book = manager.create(Book, { id: 2, title: "Tea", author: ann });

  const values = { id: 1, name: "Ann", password: "[redacted]" };
  expect(shown(ann)).toEqual({ ...values, books: [{ id: 2, title: "Tea", author: "[circular]" }] });
  expect(shown(book)).toEqual({ id: 2, title: "Tea", author: { ...values, books: ["[circular]"] } });
  const module = woven("babel", SOURCE);
  await outcome(() => module.fail(book, () => `${ann.password} is weak`));
  expect(module.logs[1].error.message).toBe("[redacted] is weak");
});

test("an object of the program's own that only has such a key is shown whole", () => {
  const value = { id: 1, dataValues: { a: 1 }, _doc: { b: 2 }, attributes: { c: 3 } };
  expect(shown(value)).toEqual(value);
});
