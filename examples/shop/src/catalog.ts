import { CacheEvict, Cached, Timed, Transactional } from "weftwork/aspects";
import { changeStock, products } from "./database.js";

export interface Product {
  id: string;
  price: number;
  stock: number;
}

export class NotFoundError extends Error {}

export class SoldOutError extends Error {}

export class Catalog {
  @Timed("catalog.lookup")
  @Cached({ name: "products", seconds: 10, max: 100 })
  async find(id: string): Promise<Product> {
    return { ...rowOf(id) };
  }

  /** Takes them from the stock, and gives their price. */
  @CacheEvict({ name: "products", key: "#{id}" })
  @Transactional("mandatory")
  async take(id: string, quantity: number): Promise<number> {
    const product = rowOf(id);
    if (product.stock < quantity) throw new SoldOutError("There are not that many left.");
    changeStock(product, -quantity);
    return product.price * quantity;
  }
}

function rowOf(id: string): Product {
  const product = products.find((candidate) => candidate.id === id);
  if (!product) throw new NotFoundError("There is no such product.");
  return product;
}
