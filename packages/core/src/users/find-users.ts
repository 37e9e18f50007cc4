import { requireRole } from "../shared/access.ts";
import type { Page, PageRequest } from "../shared/page.ts";
import { requireUser } from "./change-user.ts";
import type { Users } from "./ports.ts";
import type { Status, User } from "./user.ts";

interface Ports {
  users: Users;
}

export const getUser =
  ({ users }: Ports) =>
  async (id: string): Promise<User> => {
    requireRole("support");
    return requireUser(users, id);
  };

export const findUsers =
  ({ users }: Ports) =>
  async (query: { status?: Status; email?: string } & PageRequest): Promise<Page<User>> => {
    requireRole("support");
    if (query.email === undefined) return users.list(query);
    const id = (await users.ownerOf(query.email))?.id;
    const user = id === undefined ? undefined : await users.get(id);
    return { items: user && (query.status ?? user.status) === user.status ? [user] : [] };
  };
