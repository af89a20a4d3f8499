set terminal svg size 900,320 background "white" noenhanced
set output "table.svg"
set datafile separator tab
set style data histograms
set style fill solid noborder
set grid ytics
set key top left reverse Left
set yrange [0:*]
set offsets -0.4, -0.4, graph 0.25, 0
stats "table.tsv" skip 1 using 0 nooutput
set multiplot layout 1,2
set title "Symbols read (%), on simulated frames"
plot for [column = 2:STATS_columns:2] "table.tsv" using column:xtic(1) title columnheader
set title "Time, as a multiple of decompressing them"
plot for [column = 3:STATS_columns:2] "table.tsv" using column:xtic(1) title columnheader
unset multiplot
