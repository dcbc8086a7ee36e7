import { Inject, Injectable } from "@nestjs/common";

@Injectable()
export class AccountsService {
  constructor(@Inject("CURRENCY") private readonly currency: string) {}

  balance(id: number): string {
    return `${this.lookUp(id)} ${this.currency}`;
  }

  private lookUp(id: number): number {
    return id + 100;
  }
}
