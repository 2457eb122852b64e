export function OpenFiles() {
  return null;
}
