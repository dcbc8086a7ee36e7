export class Account {
  balance = 0;

  constructor(readonly owner: string) {}
}
