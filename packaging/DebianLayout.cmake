# CPack runs this on the staged files, to put them where and how Debian looks for them.
set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")
file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")
execute_process(COMMAND gzip -9n "${share}/man/man1/fairc.1" COMMAND_ERROR_IS_FATAL ANY)
file(WRITE "${share}/doc/fairc/copyright"
     "fairc is under the GNU General Public License, version 3 or later: see /usr/share/common-licenses/GPL-3.\n")
file(CREATE_LINK ../../fairc/docs "${share}/doc/fairc/manual" SYMBOLIC)
