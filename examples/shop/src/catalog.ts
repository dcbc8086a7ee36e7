import { Cached, Timed } from "weftwork/aspects";

export interface Product {
  id: string;
  price: number;
}

export class NotFoundError extends Error {}

const PRODUCTS: Product[] = [
  { id: "tea", price: 4 },
  { id: "mug", price: 9 },
];

export class Catalog {
  @Timed("catalog.lookup")
  @Cached({ seconds: 10, max: 100 })
  async find(id: string): Promise<Product> {
    const product = PRODUCTS.find((candidate) => candidate.id === id);
    if (!product) throw new NotFoundError("There is no such product.");
    return product;
  }
}
