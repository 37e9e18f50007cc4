import * as z from "zod";

export interface Content {
  subject: string;
  text: string;
  html: string;
}

export interface Mail extends Content {
  to: string;
  userId: string;
}

export interface Mailer {
  /** Returns `refusal` when this mail can never be sent. Throws when a later attempt may work. */
  send(mail: Mail): Promise<{ messageId: string } | { refusal: string }>;
}

export const suppressionSchema = z.object({
  reason: z.enum(["bounce", "complaint"]),
  since: z.iso.datetime(),
});

export type Suppression = z.output<typeof suppressionSchema>;

/** Addresses that must get no more mail. They outlast the account, so only digests are stored. */
export interface Suppressions {
  find(email: string): Promise<Suppression | undefined>;
  add(email: string, suppression: Suppression): Promise<void>;
  remove(email: string): Promise<void>;
}
