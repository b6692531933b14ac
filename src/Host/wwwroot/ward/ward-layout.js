import { clamp } from "../common/format.js";

/** A trace needs width more than height: this is the shape that a sector aims for. */
const SECTOR_ASPECT = 3.4;

/** Below these a sector no longer shows three seconds of trace beside its heart rate. */
const MIN_SECTOR_WIDTH_PX = 310;
const MIN_SECTOR_HEIGHT_PX = 70;

/** The heights from which a sector shows a second and a third lead. */
const FURTHER_LEAD_HEIGHTS_PX = [180, 340];

/**
 * How many beds fit a screen. The rest go on further pages, since a bed that has scrolled out of sight is easily forgotten.
 * @param {number} width
 * @param {number} height
 */
export function mostBeds(width, height) {
  return Math.max(1, Math.floor(width / MIN_SECTOR_WIDTH_PX)) * Math.max(1, Math.floor(height / MIN_SECTOR_HEIGHT_PX));
}

/**
 * Divides the screen among some beds.
 * @param {number} bedCount
 * @param {number} width
 * @param {number} height
 */
export function layOut(bedCount, width, height) {
  const options = Array.from({ length: clamp(Math.floor(width / MIN_SECTOR_WIDTH_PX), 1, bedCount) }, (_, i) => {
    const [columns, rows] = [i + 1, Math.ceil(bedCount / (i + 1))];
    const emptyShare = 1 - bedCount / (columns * rows);
    const size = height / rows < MIN_SECTOR_HEIGHT_PX ? 0 : Math.min(width / columns / SECTOR_ASPECT, height / rows);
    return { columns, rows, merit: size * (1 - emptyShare) };
  });
  const { columns, rows } = options.reduce((best, option) => (option.merit > best.merit ? option : best));
  const leads = 1 + FURTHER_LEAD_HEIGHTS_PX.filter((least) => height / rows >= least).length;
  return { columns, rows, leads };
}
