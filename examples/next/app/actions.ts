"use server";

/** @Loud */
export async function thank(name: string): Promise<string> {
  return `thank ${name}`;
}
