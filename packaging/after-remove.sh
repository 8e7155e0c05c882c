#!/bin/sh
# Runs when the .deb has been removed, and undoes after-install.sh. In an upgrade, the new one's runs afterwards.
link=$DPKG_ROOT/usr/bin/faultline
[ "$(readlink "$link")" = /opt/Faultline/resources/cli/faultline ] && rm "$link"

profile=$DPKG_ROOT/etc/apparmor.d/faultline
if [ -f "$profile" ]; then
  [ -n "$DPKG_ROOT" ] || ischroot || apparmor_parser --remove "$profile" 2>/dev/null
  rm "$profile"
fi
exit 0
