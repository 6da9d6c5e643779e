/** The page's side of a worker. */
import type { News, Order } from '../messages.js';

/** After these the worker has nothing more to tell. */
const LAST_NEWS: readonly News['type'][] = ['checked', 'refused', 'finished'];

export class Task {
  private readonly worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  private isOver = false;

  constructor(order: Order, listener: (news: News) => void) {
    const hear = (news: News): void => {
      if (this.isOver) return;
      if (LAST_NEWS.includes(news.type)) this.end();
      listener(news);
      const { type } = news;
      if (type === 'step' || type === 'fields' || type === 'charts')
        void painted().then(() => this.send({ type: 'seen', news: type }));
    };
    this.worker.onmessage = ({ data }: MessageEvent<News>) => hear(data);
    this.worker.onerror = ({ message = 'Its files did not load. Is the server still running?' }) =>
      hear({ type: 'refused', message: `The solver has failed. ${message}`, problems: [] });
    this.send(order);
  }

  send(order: Order): void {
    this.worker.postMessage(order);
  }

  /** At once, and without results. */
  end(): void {
    this.isOver = true;
    this.worker.terminate();
  }
}

/** Waits for all images to be on the screen, and then as long again, which leaves the page time for its user. */
async function painted(): Promise<void> {
  const start = performance.now();
  await Promise.allSettled([...document.images].map((image) => image.decode()));
  await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve, performance.now() - start));
}
