import init, {
  exportTable,
  importProvider,
  importTable,
  importTopology,
  isMeasurement,
  isUsage,
  readUsage,
  previewDemands,
  previewProvider,
  previewTable,
  recogniseFile,
} from 'flowlab-import';
import url from 'flowlab-import-module?url';
import { compileFetched } from '../engine/compile';
import { once } from '../lazy';

/** The readers of users' files, which are fetched on the first call. */
export const importers = once(async () => {
  await init({ module_or_path: await compileFetched(url) });
  const previews = { previewDemands, previewProvider, previewTable, recogniseFile };
  return {
    exportTable,
    importProvider,
    importTable,
    importTopology,
    isMeasurement,
    isUsage,
    readUsage,
    ...previews,
  };
});
