export function FileMenuItems() {
  return null;
}
