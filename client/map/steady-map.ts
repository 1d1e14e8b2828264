import { MapLibreMap } from "maplibre-gl";

/** A source that is slower than this to load holds up the map no longer. */
const LONGEST_HOLD_MS = 1500;

/**
 * A map that can skip the frames in which a source is half loaded. A new raster then appears together with its
 * contour, and a machine without a GPU, where frames cost more than the zone does, draws one frame instead of four.
 */
export class SteadyMap extends MapLibreMap {
  // Declared only: the base class asks for a frame before a subclass's fields would be set.
  declare private endHold?: () => void;

  override triggerRepaint(): void {
    // Decided a moment later, since the same change may yet start a hold.
    queueMicrotask(() => {
      if (this.endHold === undefined || this.isMoving()) super.triggerRepaint();
    });
  }

  holdUntilLoaded(source: string): void {
    this.endHold?.();
    const release = (): void => {
      this.endHold?.();
      this.triggerRepaint();
    };
    const timer = setTimeout(release, LONGEST_HOLD_MS);
    const listeners = [
      // Asked a moment later, since new data is announced just before its tiles start to load.
      this.on("sourcedata", () =>
        queueMicrotask(() => this.getSource(source) && this.isSourceLoaded(source) && release()),
      ),
      this.on("movestart", release),
    ];
    this.endHold = () => {
      clearTimeout(timer);
      for (const listener of listeners) listener.unsubscribe();
      this.endHold = undefined;
    };
  }
}
