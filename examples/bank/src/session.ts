export interface User {
  name: string;
  role: "customer" | "manager";
}

export const session: { user: User } = { user: { name: "nobody", role: "customer" } };
