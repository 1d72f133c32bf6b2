const CELL = 6;

export type Box = [x: number, y: number, width: number, height: number];

/** The parts of the screen that are taken. */
export class Room {
  private readonly taken = new Set<number>();

  isFree(box: Box): boolean {
    return !cells(box).some((cell) => this.taken.has(cell));
  }

  take(box: Box): void {
    for (const cell of cells(box)) this.taken.add(cell);
  }
}

function cells([x, y, width, height]: Box): number[] {
  const found = [];
  for (let across = Math.floor(x / CELL); across <= (x + width) / CELL; across++) {
    for (let down = Math.floor(y / CELL); down <= (y + height) / CELL; down++) found.push(across * 8192 + down);
  }
  return found;
}
