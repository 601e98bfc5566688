# Stands in for an implementation: `check FILE`, then `run FILE STEM`.
[ -f "$2" ] && [ "$ESCAPED" = '{word} ${' ] || exit 99
if [ "$1" = check ]; then
  grep -q 'out missing' "$2" || exit 0
  echo 'error: unknown name' >&2
  exit 2
fi
echo '[info] running'
case $3 in
  doubled) [ -f twice.zh ] && read -r n && printf '%s\r\n' $((n * 2)) ;;
  sum) echo 3; echo 'internal error' ;;
  unpredicted) exit 72 ;;
  trap) echo 1; echo 'Segmentation fault' >&2; exit 71 ;;
  undefined) echo undefined >&2; exit 9 ;;
esac
