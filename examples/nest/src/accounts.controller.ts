import { Controller, Get, Param, ParseIntPipe, UseGuards } from "@nestjs/common";
import { AccountsService } from "./accounts.service";
import { StaffGuard } from "./staff.guard";

@Controller("accounts")
export class AccountsController {
  constructor(private readonly accounts: AccountsService) {}

  @Get(":id")
  @UseGuards(StaffGuard)
  async show(@Param("id", ParseIntPipe) id: number): Promise<{ balance: string }> {
    return { balance: this.accounts.balance(id) };
  }
}
