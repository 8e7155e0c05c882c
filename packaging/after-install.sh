#!/bin/sh
# Runs when the .deb has been installed. electron-builder's own script would link /usr/bin/faultline to the window.
# DPKG_ROOT is set when dpkg installs into another root.
home=/opt/Faultline
ln -sfn "$home/resources/cli/faultline" "$DPKG_ROOT/usr/bin/faultline"

# Chromium's sandbox needs user namespaces, or else a helper that runs as root.
if unshare --user true 2>/dev/null; then mode=0755; else mode=4755; fi
chmod "$mode" "$DPKG_ROOT$home/chrome-sandbox"

# Ubuntu 24.04 gives user namespaces only to programs that have an AppArmor profile. Ubuntu 22.04 cannot read ours,
# and does not need it.
profile=$DPKG_ROOT$home/resources/apparmor-profile
if apparmor_status --enabled 2>/dev/null && apparmor_parser --skip-kernel-load --skip-cache --quiet "$profile" 2>/dev/null; then
  cp "$profile" "$DPKG_ROOT/etc/apparmor.d/faultline"
  [ -n "$DPKG_ROOT" ] || ischroot || apparmor_parser --replace --skip-cache /etc/apparmor.d/faultline
fi

# The menu entry and the type of .faultline files need nothing here: dpkg's triggers register them.
exit 0
