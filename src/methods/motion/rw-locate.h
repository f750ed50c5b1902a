/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a frame in a panorama when nothing says where it is: at the start of another clip, or after
 * a cut. It may be turned any way, and be up to 1.7 times as coarse or as fine. */
#pragma once

#include "rw-panorama.h"

/* @frame is smooth. Writes its pose, or returns FALSE if it shows too little of the panorama. */
gboolean rw_locate_frame (const RwPanorama *panorama, RwPlane *frame, RwPose *pose);
