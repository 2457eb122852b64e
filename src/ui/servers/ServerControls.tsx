export function ServerControls() {
  return null;
}
