import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { GqlExecutionContext } from '@nestjs/graphql';
import type { IncomingMessage } from 'node:http';

/** Believes a header, so that it is easy to try. A real app would check a token. */
@Injectable()
export class StaffGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { req } = GqlExecutionContext.create(context).getContext<{
      req?: Partial<IncomingMessage>;
    }>();
    return req?.headers?.['x-role'] === 'staff';
  }
}
