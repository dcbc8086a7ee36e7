import {
  Audit,
  Authorize,
  Counted,
  Idempotent,
  Log,
  Metrics,
  Redact,
  Traced,
  Transactional,
  Validate,
} from "weftwork/aspects";
import { z } from "zod";
import type { Catalog } from "./catalog.js";
import { charge } from "./payments.js";

const NewOrder = z.object({
  id: z.string().min(1).max(64),
  product: z.string(),
  quantity: z.number().int().min(1).max(100),
  card: z.string().regex(/^\d{16}$/),
});

export type NewOrder = z.infer<typeof NewOrder>;

export interface Order {
  id: string;
  total: number;
  receipt: string;
}

@Metrics("orders")
@Traced
@Authorize({ policy: "role", data: "staff" })
export class Orders {
  private readonly placed: Order[] = [];

  constructor(private readonly catalog: Catalog) {}

  @Log
  @Redact({ paths: "order.card", keep: 4 })
  @Audit({ action: "placed order #{order.id}", actor: "#{context.user.name}", fields: { total: "Total" } })
  @Counted({ name: "orders.by_user", key: "#{context.user.name}" })
  @Authorize({ policy: "role", data: "customer" })
  @Validate(NewOrder)
  @Idempotent({ key: "#{context.user.name} #{order.id}", seconds: 30 })
  @Transactional
  async place(order: NewOrder): Promise<Order> {
    const total = await this.catalog.take(order.product, order.quantity);
    const placed = { id: order.id, total, receipt: await charge(order.card, total) };
    this.placed.push(placed);
    return placed;
  }

  list(): Order[] {
    return this.placed;
  }
}
