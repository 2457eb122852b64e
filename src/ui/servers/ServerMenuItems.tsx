export function ServerMenuItems() {
  return null;
}
