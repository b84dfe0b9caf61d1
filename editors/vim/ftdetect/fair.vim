autocmd BufNewFile,BufRead *.fair setfiletype fair
