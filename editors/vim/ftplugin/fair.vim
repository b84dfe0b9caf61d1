if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:# commentstring=#\ %s
setlocal makeprg=fairc\ check\ %:S
setlocal errorformat=%f:%l:%c:\ %t%*[a-z]:\ %m,%f:%l:\ %t%*[a-z]:\ %m,%-G%.%#

let b:undo_ftplugin = 'setlocal comments< commentstring< makeprg< errorformat<'
