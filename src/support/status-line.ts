/** Somewhere to write text, such as Node's standard error. */
export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line of a terminal that is written over and over. Nothing is written to anything but a terminal. */
export class StatusLine {
  private isDrawn = false;

  constructor(private readonly stream: Terminal | undefined = globalThis.process?.stderr) {}

  get isVisible(): boolean {
    return Boolean(this.stream?.isTTY);
  }

  show(text: string): void {
    if (!this.stream?.isTTY) return;
    this.stream.write(`\r${text.slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) this.stream?.write('\r\x1b[K');
    this.isDrawn = false;
  }
}
