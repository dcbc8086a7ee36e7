import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { AccountsController } from "./accounts.controller";
import { AccountsService } from "./accounts.service";

@Module({ controllers: [AccountsController], providers: [AccountsService, { provide: "CURRENCY", useValue: "EUR" }] })
class AppModule {}

async function main(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: ["error"] });
  await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
  console.log(`Listening on ${await app.getUrl()}`);
}

void main();
