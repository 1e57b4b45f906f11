// The door to everything that loads on demand.

import type { Request } from '../requests';
import type { Kept } from '../state/kept';
import type { Lab } from '../state/lab';
import '../styles/dialog.css';
import { asLineDialog } from './as-line';
import { embedDialog } from './embed';
import { exportDialog, saveChart } from './export';
import { galleryDialog, welcomeDialog } from './gallery';
import { jsonDialog } from './json';
import { measure } from './measure';
import { openFiles } from './open';
import { savePlan } from './planned';
import { recentDialog } from './recent';
import { removalDialog } from './removal';
import { shareDialog } from './share';
import { startDialog } from './start';
import { stepDialog } from './step';
import { tableDialog } from './table';
import { ticketDialog } from './ticket';
import { usageDialog } from './usage';

type Served = Exclude<Request, { type: 'open' | 'tab' | 'reveal' | 'reset' | 'failed' }>;

export async function serve(request: Served, lab: Lab, host: Element, kept: Kept): Promise<void> {
  switch (request.type) {
    case 'recent':
      return recentDialog(lab, host, kept);
    case 'measure':
      return measure(lab, host, request.outputs);
    case 'as-line':
      return asLineDialog(lab, host);
    case 'usage':
      return usageDialog(lab, host);
    case 'ticket':
      return ticketDialog(lab, host);
    case 'gallery':
      return galleryDialog(lab, host, request.query);
    case 'welcome':
      return welcomeDialog(lab, host);
    case 'step':
      return stepDialog(lab, host, request.edited);
    case 'start':
      return startDialog(lab, host);
    case 'remove-row':
      return removalDialog(lab, host, request.pointer);
    case 'share':
      return shareDialog(lab, host);
    case 'embed':
      return embedDialog(lab, host);
    case 'export':
      return exportDialog(lab, host);
    case 'json':
      return jsonDialog(lab, host);
    case 'import-table':
      return tableDialog(lab, host, request.table, request.source);
    case 'open-file':
      return openFiles(lab, host, request.files);
    case 'save-plan':
      return savePlan(lab, request.format);
    case 'save-chart':
      return saveChart(lab, request.chart, request.format);
  }
}
