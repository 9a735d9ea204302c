max

obj:

+3.0 x
+2.0 y
+1.0 z
-1.0 w

s.t.

c0:
+1.0 x
+1.0 y
<= +4.0

c1:
+1.0 x
+3.0 y
-1.0 z
>= -9.0

c2:
+1.0 x
-0.5 z
+1.0 w
= 6.0

bounds

+0.0 <= x <= +3.0
-inf <= y <= +inf
-inf <= z <= -2.0
+1.0 <= w <= +1.0

binary

general

end
