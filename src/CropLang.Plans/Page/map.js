// Draws the map. Each crop is one path whatever the number of plots, so ten thousand cells redraw as the slider moves.
'use strict';
(() => {
  const byId = id => document.getElementById(id);
  const data = JSON.parse(byId('data').textContent);
  const [slider, view] = [byId('period'), byId('view')];
  const FALLOW = -1;
  const marks = ['', 'M0 8L8 0M-2 2L2-2M6 10L10 6', 'M4 4h.01', 'M0 4H8', 'M0 0L8 8M-2 6L2 10M6-2L10 2', 'M4 0V8', 'M2 4H6M4 2V6', 'M0 6L4 2L8 6'];
  const longestCrop = Math.max('fallow'.length, ...data.crops.map(crop => crop.name.length));
  let [zoom, isolated, picked] = [1, null, null];

  function add(parent, tag, attributes = {}, text = '') {
    const isSvg = tag === 'svg' || parent instanceof SVGElement;
    const element = isSvg ? document.createElementNS(byId('patterns').namespaceURI, tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  // Crops that share a colour never share a pattern.
  data.crops.forEach((crop, i) => {
    const pattern = add(byId('patterns'), 'pattern', { id: `crop${i}`, width: 8, height: 8, patternUnits: 'userSpaceOnUse' });
    const mark = marks[(i + Math.floor(i / marks.length)) % marks.length];
    add(pattern, 'rect', { width: 8, height: 8, fill: crop.colour });
    add(pattern, 'path', { d: mark, fill: 'none', stroke: '#0005', 'stroke-width': mark.endsWith('.01') ? 2.5 : 1, 'stroke-linecap': 'round' });
  });

  const cropStyle = crop => ({ fill: crop === FALLOW ? '#f5f6f1' : `url(#crop${crop})`, 'fill-rule': 'evenodd' });
  const treeStyle = tree => ({ fill: ['#1e4d2b', '#5b2c6f', '#5c3a10'][tree % 3], stroke: '#fff', 'stroke-width': .5 });
  const zoneStyle = (zone, width = 2) => ({
    fill: zone % 2 ? 'none' : '#0002', stroke: ['#111', '#8a3000', '#003c8f'][zone % 3], 'stroke-width': width,
    'stroke-dasharray': ['none', `${2 * width} ${width}`, `${width / 2} ${width}`][zone % 3],
  });
  const cropOf = (plot, period) => data.rotations[plot.rotation][period];
  const cropName = crop => (crop === FALLOW ? 'fallow' : data.crops[crop].name);
  const nameOn = (plot, period) => (plot.tree >= 0 ? data.trees[plot.tree] : cropName(cropOf(plot, period)));
  const covered = (zone, period) => zone.covers[zone.periods[period]];
  const cell = plot => { const [x, y, w, h] = plot.box; return [[x, y, x + w, y, x + w, y + h, x, y + h]]; };
  const ringsOf = plot => plot.rings ?? cell(plot);
  const scaled = (numbers, scale) => numbers.map(n => (n * scale + 1).toFixed(1)).join(' ');
  const outline = (plots, scale) => plots.map(plot => remembered(plot, scale, () => ringsOf(plot).map(ring => `M${scaled(ring, scale)}Z`).join(''))).join('');

  // Moving the slider changes which shapes are drawn, but not the shapes.
  const paths = new Map();
  function remembered(key, scale, make) {
    if (paths.get(key)?.scale !== scale) paths.set(key, { scale, path: make() });
    return paths.get(key).path;
  }

  // A circle for the first kind of tree, and polygons for the others.
  function crown([x, y], radius, tree) {
    const corners = tree ? 2 + tree : 16;
    return `M${Array.from({ length: corners }, (_, i) => 2 * Math.PI * i / corners).map(a => [x + radius * Math.sin(a), y - radius * Math.cos(a)].map(n => n.toFixed(1)))
      .join(' ')}Z`;
  }

  // The sides of a zone's cells that it has only once are its border.
  function border(plots, scale) {
    const sides = new Set();
    for (const [a, b, c, , , d] of plots.map(plot => cell(plot)[0])) {
      for (const side of [[a, b, c, b], [a, d, c, d], [a, b, a, d], [c, b, c, d]].map(line => scaled(line, scale))) {
        if (!sides.delete(side)) sides.add(side);
      }
    }
    return [...sides].map(side => `M${side}`).join('');
  }

  function group(plots, keyOf) {
    const groups = new Map();
    for (const plot of plots) (groups.get(keyOf(plot)) ?? groups.set(keyOf(plot), []).get(keyOf(plot))).push(plot);
    return groups;
  }

  // A field is known by its name, and a cell by its crop. Cells are labelled all or none.
  function label(svg, plot, period, scale) {
    const [x, y] = [plot.centre[0] * scale + 1, plot.centre[1] * scale + 1];
    const [room, height] = [plot.box[2] * scale * (plot.rings ? .75 : .95) / 6.6, plot.box[3] * scale];
    const [name, crop] = [{ text: plot.name, weight: 700 }, { text: nameOn(plot, period), weight: 400 }];
    const fitsBoth = height > 34 && Math.max(name.text.length, crop.text.length) < room;
    const lines = plot.rings ? (fitsBoth ? [name, crop] : name.text.length < room ? [name] : []) : longestCrop >= room ? [] : fitsBoth ? [name, crop] : [crop];
    if (height > 15 && plot.tree < 0) {
      lines.forEach((line, i) => add(svg, 'text', { x, y: y + 4 + 14 * i - 7 * (lines.length - 1), 'font-weight': line.weight }, line.text));
    }
  }

  function draw(parent, period, scale) {
    const svg = add(parent, 'svg', { class: 'map', width: data.width * scale + 2, height: data.height * scale + 2, role: 'img', 'aria-label': `Map: ${data.periods[period]}` });
    const side = scale * Math.sqrt(data.width * data.height / data.plots.length);
    const dim = key => ({ opacity: isolated === null || isolated === key ? 1 : .12 });
    const edge = { stroke: data.plots[0].rings ? '#39412f' : '#fff', 'stroke-width': side > 8 ? 1 : 0, 'stroke-linejoin': 'round' };
    for (const [crop, plots] of group(data.plots, plot => cropOf(plot, period))) {
      add(svg, 'path', { d: outline(plots, scale), 'data-crop': cropName(crop), ...cropStyle(crop), ...edge, ...dim(`crop${crop}`) });
    }
    data.zones.forEach((zone, i) => {
      const [plots, style] = [covered(zone, period).map(index => data.plots[index]), zoneStyle(i, Math.min(2, side / 8))];
      add(svg, 'path', { d: outline(plots, scale), fill: isolated === `zone${i}` ? '#0008' : style.fill, ...dim(`zone${i}`) });
      add(svg, 'path', { d: remembered(covered(zone, period), scale, () => border(plots, scale)), 'data-zone': zone.name, ...style, fill: 'none', ...dim(`zone${i}`) });
    });
    for (const [tree, plots] of group(data.plots.filter(plot => plot.tree >= 0), plot => plot.tree)) {
      const d = remembered(tree, scale, () => plots.map(plot => crown(plot.centre.map(n => n * scale + 1), .45 * scale * plot.box[2], tree)).join(''));
      add(svg, 'path', { d, 'data-tree': data.trees[tree], ...treeStyle(tree), ...dim(`tree${tree}`) });
    }
    if (side > 20) data.plots.forEach(plot => label(svg, plot, period, scale));
    return svg;
  }

  function legendEntry(key, name, shape, style) {
    const button = add(byId('legend'), 'button', { type: 'button', 'aria-pressed': false, 'data-key': key });
    add(add(button, 'svg', { width: 26, height: 20 }), 'path', { d: shape ?? 'M1 1H25V19H1Z', stroke: '#39412f', ...style });
    add(button, 'span', {}, name);
    button.onclick = () => { isolated = isolated === key ? null : key; show(); };
    return add(button, 'small');
  }

  const areaOf = plots => (plots.length ? plots.reduce((sum, plot) => sum + plot.area, 0).toLocaleString('en', { maximumFractionDigits: plots[0].area < .1 ? 4 : 2 }) : '');
  const amounts = [
    ...[...data.crops.keys(), FALLOW].map(crop => [
      legendEntry(`crop${crop}`, cropName(crop), null, cropStyle(crop)), period => data.plots.filter(plot => plot.tree < 0 && cropOf(plot, period) === crop)]),
    ...data.trees.map((name, tree) => [legendEntry(`tree${tree}`, name, crown([13, 10], 9, tree), treeStyle(tree)), () => data.plots.filter(plot => plot.tree === tree)]),
    ...data.zones.map((zone, i) => [legendEntry(`zone${i}`, zone.name, null, zoneStyle(i)), period => covered(zone, period).map(index => data.plots[index])]),
  ];

  const fit = (width, height) => Math.min((width - 2) / data.width, (height - 2) / data.height, 160 / Math.sqrt(data.width * data.height / data.plots.length));

  function contains(plot, x, y) {
    let inside = false;
    for (const ring of ringsOf(plot)) {
      for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
        if ((ring[i + 1] > y) !== (ring[j + 1] > y) && x < ring[i] + (y - ring[i + 1]) * (ring[j] - ring[i]) / (ring[j + 1] - ring[i + 1])) inside = !inside;
      }
    }
    return inside;
  }

  function describe(plot, period) {
    const zones = data.zones.filter(zone => covered(zone, period).includes(data.plots.indexOf(plot))).map(zone => zone.name);
    return `${plot.name}, area ${areaOf([plot])}: ${nameOn(plot, period)}${zones.length ? `, in ${zones.join(' and ')}` : ''}`;
  }

  function show() {
    if (!view.offsetWidth) return;
    const [period, scale, old] = [slider.value - 1, zoom * fit(view.offsetWidth, Math.max(240, .7 * innerHeight)), view.firstChild];
    const svg = draw(view, period, scale);
    old?.remove();
    if (picked) add(svg, 'path', { d: outline([picked], scale), fill: 'none', stroke: '#000', 'stroke-width': 3 });
    svg.onclick = event => {
      const corner = svg.getBoundingClientRect();
      picked = data.plots.find(plot => contains(plot, (event.clientX - corner.left - 1) / scale, (event.clientY - corner.top - 1) / scale));
      show();
    };
    byId('when').textContent = data.periods[period];
    slider.setAttribute('aria-valuetext', data.periods[period]);
    byId('picked').textContent = picked ? describe(picked, period) : 'Tap a plot to name it, or an entry of the key to see it alone. The key gives areas.';
    for (const [text, plotsIn] of amounts) {
      text.textContent = areaOf(plotsIn(period));
      text.parentNode.setAttribute('aria-pressed', text.parentNode.dataset.key === isolated);
    }
    [byId('out').disabled, byId('in').disabled] = [zoom === 1, zoom === 16];
  }

  // Paper has no slider: it gets up to twelve periods side by side.
  function prepareForPaper() {
    const count = Math.min(12, data.periods.length);
    const scale = Math.max(...Array.from({ length: count }, (_, i) => fit(950 / (i + 1) - 10, 450 / Math.ceil(count / (i + 1)) - 40)));
    byId('printed').replaceChildren();
    for (let i = 0; i < count; i++) {
      const [period, figure] = [Math.floor(i * data.periods.length / count), add(byId('printed'), 'figure')];
      add(figure, 'figcaption', {}, data.periods[period]);
      draw(figure, period, scale);
    }
  }

  slider.oninput = show;
  byId('earlier').onclick = () => { slider.stepDown(); show(); };
  byId('later').onclick = () => { slider.stepUp(); show(); };
  byId('in').onclick = () => { zoom *= 2; show(); };
  byId('out').onclick = () => { zoom /= 2; show(); };
  addEventListener('resize', show);
  addEventListener('beforeprint', prepareForPaper);
  show();
})();
