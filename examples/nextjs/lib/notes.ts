// This stands for the app's database. It is global because Next bundles each route on its own.
const store = globalThis as { notes?: Map<string, string[]> };

export function notesOf(userId: string): string[] {
  store.notes ??= new Map();
  if (!store.notes.has(userId)) store.notes.set(userId, []);
  return store.notes.get(userId)!;
}
