set terminal svg size 900,480 background "white" noenhanced
set output "trend.svg"
set datafile separator tab
set key below
set grid ytics
set offsets 0.3, 0.3, graph 0.1, 0
set xtics rotate by -30
set ylabel "right symbols a second, one thread"
set y2label "time over decompress time"
set yrange [0:*]
set y2range [0:*]
set ytics nomirror
set y2tics
plot "trend.tsv" using 0:2:xtic(1) with linespoints pointtype 7 title "symbols a second", \
     "" using 0:3 axes x1y2 with linespoints pointtype 6 dashtype 2 title "time over decompress time"
