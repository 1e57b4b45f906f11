import { formatValue } from 'flowlab-wasm';
import { html, nothing, svg, type PropertyValues, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Diagram, DiagramLink, DiagramRoute, Failure, Lit } from '../generated/types';
import { page } from '../pager';
import { Plain, subjectColour } from '../view';
import { layOut, LETTER_WIDTH, NAME_WIDTH, TRACK, type LinkShape, type Shapes } from './shapes';

/** With more routes than this, only the one pointed at is drawn. */
const MOST_TRACKS = 8;
/** An overlay gets the room of this many under each link. */
const OVERLAID_TRACKS = 3;
const ROUTES_PER_PAGE = 8;
const MOST_NAMED_NODES = 40;
const MOST_LINKS = 5000;
/** On a map, so many links of at least this load are labelled. */
const HEAVY = { most: 6, load: 0.75 };
/** The height that the routes, and an overlay's margins, leave to the network. */
const FOOT = { plain: 30, paged: 84, overlaid: 90 };

/** From idle, through busy at 75%, to full. */
function loadColour(load: number): string {
  const [from, to, share] =
    load < 0.75
      ? ['idle', 'busy', (load / 0.75) ** 2]
      : ['busy', 'full', Math.min(1, load * 4 - 3)];
  return `color-mix(in oklab, var(--${from}), var(--${to}) ${Math.round(100 * share)}%)`;
}

function shortened(text: string, room: number): string {
  const letters = Math.max(4, Math.floor(room / LETTER_WIDTH));
  return text.length > letters ? `${text.slice(0, letters - 1)}…` : text;
}

function describe({ name, capacity, load }: DiagramLink): string {
  const parts = [name, formatValue(capacity, 'bit/s'), `${formatValue(load, 'probability')} load`];
  return parts.filter(Boolean).join(', ');
}

/** A link or a route of the diagram. */
export interface Part {
  kind: 'link' | 'route';
  index: number;
}

const differ = (a?: Part, b?: Part): boolean => a?.kind !== b?.kind || a?.index !== b?.index;

/** The network, with links coloured by load and routes that light up. */
export class Picture extends Plain {
  static override properties = {
    diagram: {},
    palette: {},
    selected: { hasChanged: differ },
    lit: {},
    failure: {},
    fits: {},
    width: { state: true },
    height: { state: true },
    pointed: { state: true, hasChanged: differ },
    pageNumber: { state: true },
  };
  declare diagram: Diagram;
  declare palette: string[];
  /** The link or route being edited, as `link 2` or `route 0`. */
  declare selected?: Part;
  /** A step of the timeline: the parts that it is about, and the loads and notes so far. */
  declare lit?: Lit;
  /** The failure whose loads the diagram has. */
  declare failure?: Failure;
  /** Whether the element's height is set from outside, for a map to fit. */
  declare fits?: boolean;
  declare width?: number;
  declare height?: number;
  declare pointed?: Part;
  declare pageNumber?: number;
  /** Without it the picture is only to look at. */
  picked?: (kind: 'link' | 'route', index: number) => void;
  /** Draws over the network. Its links are then bare, to let that show. */
  overlay?: (shapes: Shapes) => unknown;

  #layout?: { key: string; fit: ReturnType<typeof layOut> };
  #shapes?: Shapes;
  readonly #resizes = new ResizeObserver(([entry]) => {
    // Waiting a frame keeps the change of height that follows out of this round of resizing.
    requestAnimationFrame(() => {
      this.width = entry?.contentRect.width;
      if (this.fits) this.height = entry?.contentRect.height;
    });
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.width ??= this.clientWidth || undefined;
    this.#resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  get #tracked(): DiagramRoute[] {
    return this.diagram.routes.length <= MOST_TRACKS && !this.overlay ? this.diagram.routes : [];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { diagram, width } = this;
    if (!changed.has('diagram') && !changed.has('width') && !changed.has('height')) return;
    this.#shapes = undefined;
    if (!width || diagram.links.length === 0 || diagram.links.length > MOST_LINKS) return;
    const key = `${diagram.nodes.some(Boolean)} ${diagram.links.map(({ from, to }) => [from, to]).join()}`;
    if (this.#layout?.key !== key) this.#layout = { key, fit: layOut(diagram) };
    const foot =
      diagram.routes.length > MOST_TRACKS ? FOOT.paged : this.overlay ? FOOT.overlaid : FOOT.plain;
    this.#shapes = this.#layout.fit(
      width,
      this.overlay ? OVERLAID_TRACKS : this.#tracked.length,
      (this.height ?? Infinity) - foot,
    );
  }

  #index(kind: Part['kind'], part: Part | undefined): number {
    return part?.kind === kind ? part.index : -1;
  }

  /** One set of handlers serves every link and route, which have their places in `data-` attributes. */
  #part(event: Event): Part | undefined {
    const { link, route } =
      (event.target as Element).closest<HTMLElement>('[data-link], [data-route]')?.dataset ?? {};
    if (link !== undefined) return { kind: 'link', index: Number(link) };
    return route === undefined ? undefined : { kind: 'route', index: Number(route) };
  }

  #pick(event: Event): void {
    const part = this.#part(event);
    if (part) this.picked?.(part.kind, part.index);
  }

  #key(event: KeyboardEvent): void {
    if (!(event.target instanceof SVGElement) || ![' ', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    this.#pick(event);
  }

  protected override render(): TemplateResult {
    const { diagram, pointed, selected } = this;
    const shapes = this.#shapes;
    const link = diagram.links[this.#index('link', pointed)];
    const point = (event: Event): unknown => (this.pointed = this.#part(event));
    const leave = (): unknown => (this.pointed = undefined);
    const turn = (number: number): number => (this.pageNumber = number);
    const { indices, controls } = page(
      this.pageNumber ?? 0,
      ROUTES_PER_PAGE,
      diagram.routes.length,
      turn,
    );
    const chip = (index: number): unknown => {
      const route = diagram.routes[index];
      if (!route) return nothing;
      return html`<button
        class="route"
        data-route=${index}
        aria-pressed=${this.picked ? String(this.#index('route', selected) === index) : nothing}
      >
        <span class="dot" style="color: ${subjectColour(route.colour, this.palette)}"></span>
        <b>${route.name}</b> <span>${this.lit?.notes[index] ?? route.note}</span>
      </button>`;
    };
    return html`<div
      @pointerover=${point}
      @focusin=${point}
      @pointerleave=${leave}
      @focusout=${leave}
      @click=${(event: Event) => this.#pick(event)}
      @keydown=${(event: KeyboardEvent) => this.#key(event)}
    >
      <div
        class="scroller"
        tabindex=${shapes && shapes.width * shapes.scale > (this.width ?? 0) + 1 ? 0 : nothing}
      >
        ${shapes ? [this.#renderNetwork(shapes), this.overlay?.(shapes)] : nothing}
      </div>
      ${
        diagram.links.length > MOST_LINKS
          ? html`<p class="help">Networks of more than ${MOST_LINKS} links are not drawn.</p>`
          : nothing
      }
      ${shapes?.roomy === false ? html`<p class="help pointed">${link ? describe(link) : ''}</p>` : nothing}
      <div class="routes">
        ${this.failure ? html`<p>If <b>${this.failure.name}</b> fails. The answer above is with every link up.</p>` : html`<div>${indices.map(chip)}</div>`}
        <div>
          ${controls}${this.overlay || this.lit ? nothing : html`<span class="load-key" aria-hidden="true">Load 0<i></i>100%</span>`}
        </div>
      </div>
    </div>`;
  }

  #renderNetwork(shapes: Shapes): TemplateResult {
    const { diagram, palette, pointed, selected } = this;
    const { width, height, roomy, scale } = shapes;
    const lit =
      diagram.routes[this.#index('route', pointed)] ??
      diagram.routes[this.#index('route', selected)];
    const along = (links: number[], offset: (link: number) => number): string =>
      links.map((link) => shapes.links[link]?.path(offset(link))).join('');
    const step = this.lit;
    const tracks = (roomy ? this.#tracked : []).map((route, index, all) => {
      const above = (link: number): number =>
        all.slice(0, index).filter((it) => it.links.includes(link)).length;
      // One stroke, so that a route stays joined where it changes track.
      const path = along(route.links, (link) => 9 + TRACK * above(link)).replace(/(?!^)M/g, 'L');
      const faint = lit ? lit !== route : !!step?.routes.length && !step.routes.includes(index);
      return svg`<path class="track" d=${path} stroke=${subjectColour(route.colour, palette)}
        stroke-width=${step?.routes.includes(index) ? 4 : 2} opacity=${faint ? 0.25 : 1} />`;
    });
    const glow = (links: number[], colour: string): unknown =>
      svg`<path class="glow" d=${along(links, () => 0)} stroke=${colour} />`;
    const marked = [selected, pointed].map((part) => this.#index('link', part));
    const size = roomy ? 'roomy' : diagram.nodes.length > 100 ? 'dense' : 'meshed';
    return html`<svg
      class="network ${size}"
      width=${Math.floor(width * scale)}
      height=${Math.floor(height * scale)}
      viewBox="0 0 ${width} ${height}"
      role="group"
      aria-label="Diagram of the network"
    >
      ${lit ? glow(lit.links, subjectColour(lit.colour, palette)) : nothing}
      ${glow(marked, 'var(--muted)')} ${glow(step?.links ?? [], 'var(--full)')} ${tracks}
      ${guard([shapes, step], () => [
        shapes.links.map((shape, index) => this.#renderLink(shape, index, roomy)),
        this.#renderFailed(shapes),
        this.#renderNodes(shapes),
        this.#renderHeavy(shapes),
      ])}
    </svg>`;
  }

  #renderFailed({ links }: Shapes): unknown {
    const names = this.failure?.links;
    if (!names) return nothing;
    return links.map(({ path, middle: { x, y } }, index) =>
      names.includes(this.diagram.links[index]?.name ?? '')
        ? svg`<path class="cut" d=${path(0)} /><path class="cross" d="M${x - 7} ${y - 7}l14 14m0-14l-14 14" />`
        : nothing,
    );
  }

  /** A map has no room to label every link, so it gives the loads of the few heaviest. */
  #renderHeavy({ links, roomy }: Shapes): unknown {
    if (roomy || this.overlay || this.lit) return nothing;
    const heavy = this.diagram.links
      .map(({ load }, index) => ({ load, shape: links[index] }))
      .filter(({ load }) => load >= HEAVY.load)
      .sort((a, b) => b.load - a.load);
    return heavy.slice(0, HEAVY.most).map(({ load, shape }) => {
      if (!shape) return nothing;
      const [{ x, y }, angle] = [shape.middle, (shape.angle * Math.PI) / 180];
      return svg`<text class="name" x=${x - 21 * Math.sin(angle)} y=${y + 4 + 11 * Math.cos(angle)}>
        ${formatValue(load, 'probability')}</text>`;
    });
  }

  #renderLink(shape: LinkShape, index: number, roomy: boolean): unknown {
    const whole = this.diagram.links[index];
    if (!whole) return nothing;
    const link = { ...whole, load: this.lit?.loads[index] ?? whole.load };
    const [path, colour] = [shape.path(0), this.overlay ? 'var(--line)' : loadColour(link.load)];
    if (!roomy) {
      return svg`<path class="wire" data-link=${index} d=${path} style="stroke: ${colour}" />`;
    }
    const { x, y } = shape.middle;
    const [capacity, load] = [
      formatValue(link.capacity, 'bit/s'),
      formatValue(link.load, 'probability'),
    ];
    const figures = this.overlay ? capacity : `${capacity} · ${load}`;
    const fits = (text: string): boolean => text.length * LETTER_WIDTH <= shape.room + 8;
    const upper = link.name ? shortened(link.name, shape.room + 12) : capacity;
    const label = fits(`${link.name} ${figures}`)
      ? svg`<text x=${x} y=${y - 11}><tspan class="name">${link.name}</tspan> ${figures}</text>`
      : svg`<text class=${link.name ? 'name' : ''} x=${x} y=${y - 25}>${upper}</text>
        <text x=${x} y=${y - 11}>${link.name && fits(figures) ? figures : this.overlay ? '' : load}</text>`;
    return svg`<g data-link=${index} role=${this.picked ? 'button' : 'img'}
      tabindex=${this.picked ? 0 : nothing} aria-label=${describe(link)}>
      <path class="reach" d=${path} />
      <path class="wire" d=${path} style="stroke: ${colour}" />
      <path class="arrow" d="M-2-3l3.5 3-3.5 3" transform="translate(${x} ${y}) rotate(${shape.angle})" />
      ${label}
    </g>`;
  }

  #renderNodes({ nodes, roomy }: Shapes): unknown {
    const radius = roomy ? 6.5 : nodes.length > 100 ? 1.5 : 4.5;
    return nodes.map(({ x, y, label }, index) => {
      const name = nodes.length <= MOST_NAMED_NODES ? this.diagram.nodes[index] : '';
      const text = svg`<text class="place" x=${label.x} y=${label.y} style="text-anchor: ${label.anchor}">
        ${shortened(name ?? '', NAME_WIDTH)}</text>`;
      return svg`<circle class="node" cx=${x} cy=${y} r=${radius} />${name ? text : nothing}`;
    });
  }
}

customElements.define('flowlab-picture', Picture);
