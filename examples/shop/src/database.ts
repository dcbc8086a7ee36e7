// A stand-in for a database, so that the shop needs no server. It can roll back, but does not keep transactions apart.
import { currentTransaction } from "weftwork/aspects";

type Undo = (() => void)[];

export const products = [
  { id: "tea", price: 4, stock: 500 },
  { id: "mug", price: 9, stock: 3 },
];

/** The manager for `@Transactional`. With a real library it is `(work) => db.transaction(work)`. */
export async function transaction(work: (undo: Undo) => Promise<unknown>): Promise<void> {
  const undo: Undo = [];
  try {
    await work(undo);
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
}

export function changeStock(product: { stock: number }, by: number): void {
  product.stock += by;
  currentTransaction<Undo>()?.push(() => (product.stock -= by));
}
