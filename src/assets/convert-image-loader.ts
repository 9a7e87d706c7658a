import type { LoaderContext } from 'webpack';
import { loaderError } from '../base/loader-error.js';
import { messageOf } from '../core/errors.js';
import { type Encoding, type Format, encodeImage } from './encode-image.js';

export const raw = true;

/** Converts an image that is imported with `?as=`. */
export default function convertImageLoader(
  this: LoaderContext<Encoding & { format: Format }>,
  bytes: Buffer,
): Promise<Buffer> {
  const { format, ...encoding } = this.getOptions();
  return encodeImage(bytes, format, encoding).catch((error) => {
    throw loaderError(
      `optimizeImages(): cannot convert this file to ${format}: ${messageOf(error)}\nCheck that it is a valid image.`,
    );
  });
}
