// Lays out the page. The body's data-state says when that is done.

async function main() {
  await loadData();
  holdOnSolvedGround();
  describeRun();
  showSummary();
  const byEffect = [...new Set([...effectsOn(data.objective).effects.map((effect) => effect.p), ...data.parameters])];
  const drawable = data.run.best && byEffect.length > 0;
  if (data.isShortTable) showCases();
  if (drawable) showCurves(byEffect);
  showMaps(byEffect);
  if (drawable) showOutputs(byEffect);
  showTradeOff(byEffect);
  showFailures();
  showColumns();
  charts.forEach((chart) => chart.resize()); // a scroll bar may have narrowed the page
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

main().then(() => document.body.dataset.state = "ready", (error) => {
  document.querySelector("main").prepend(note(`The report could not be drawn: ${error}`));
  document.body.dataset.state = "failed";
  throw error;
});
