# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The start of the interactive shell.

PS1='guest:\w# '
alias poweroff='poweroff -f'

if $TOUR; then
	export TOUR=false
	echo 'A short tour. Ctrl-C skips it.'
	tour
fi
echo "Your turn. \$LCD is $LCD; 'exit' leaves. Try:"
echo "  echo 12.34 > $LCD/message"
