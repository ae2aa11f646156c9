#!/bin/sh
# Makes echarts.min.js.gz and NOTICE from the npm packages, unchanged but for leaving out what
# entry.js does not name. Needs npm; run it only to change the version or the parts.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
version=6.1.0
npm install --silent --no-audit --no-fund --prefix . "echarts@$version" esbuild@0.28.2
cp "$here/entry.js" .
npx esbuild entry.js --bundle --minify --format=iife --global-name=echarts --legal-comments=none \
	--define:process.env.NODE_ENV='"production"' | gzip -9n >"$here/echarts.min.js.gz"
{
	echo "The charts are drawn by Apache ECharts $version, which includes ZRender, tslib and parts of d3."
	for file in echarts/NOTICE echarts/LICENSE echarts/licenses/LICENSE-d3 zrender/LICENSE tslib/LICENSE.txt; do
		printf '\n==== %s\n\n' "$file"
		tr -d '\r' <"node_modules/$file"
	done
} >"$here/NOTICE"
