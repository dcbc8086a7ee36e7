import { Injectable, type CanActivate, type ExecutionContext } from "@nestjs/common";

@Injectable()
export class StaffGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest<{ headers: { role?: string } }>().headers.role === "staff";
  }
}
