# The commands that make gdb adds. make debug chooses where to stop, and whose struct Page it is.
set print entry-values no
set $origin = 0

define use_our_pages
  set $offset = (unsigned long *)&va_pa_offset

  set $page_size = sizeof(struct Page)
  set $ref_at = (long)&((struct Page *)0)->ref
  set $flags_at = (long)&((struct Page *)0)->flags
  set $property_at = (long)&((struct Page *)0)->property
  set $link_at = (long)&((struct Page *)0)->page_link
end

define use_the_submissions_pages
  set $offset = (unsigned long *)&submission_va_pa_offset

  set $page_size = (long)pmmlab_exports[0]
  set $ref_at = (long)pmmlab_exports[1]
  set $flags_at = (long)pmmlab_exports[2]
  set $property_at = (long)pmmlab_exports[3]
  set $link_at = (long)pmmlab_exports[4]
end

define stop_at_boot
  hbreak kern_init
  continue
end

define stop_at_entry
  thbreak *0x80200000
  continue
  display/i $pc
  echo This is the first instruction of entry.S, and paging is off. Try: stepi, info registers satp\n
end

# At the trap's first instruction only pc has changed, so putting that back shows the crash itself.
define stop_at_a_crash
  hbreak *trap_entry if (unsigned long)$scause < 16
  commands
    silent
    set $pc = $sepc
    printf "It crashes here, on the address %#lx. Try: bt, info locals\n", $stval
    frame
  end
end

define stop_at_the_call
  thbreak call_for_gdb
  commands
    silent
  end
  continue
  set $origin = 'tools/guest/submission/init.c'::job_mailbox->origin
  hbreak call_for_gdb
  commands
    silent
    step
  end
  stop_at_a_crash
  step
  echo This is the call. Try: next, info args, page FRAME, freelist, continue\n
end

define describe_page
  printf "frame %ld: ", ($arg0 - (char *)pages) / $page_size + nbase - $origin
  printf "property %u, ", *(unsigned *)($arg0 + $property_at)
  printf "flags %#x, ref %d\n", *(unsigned *)($arg0 + $flags_at), *(int *)($arg0 + $ref_at)
end

define page
  set $descriptor = (char *)pages + (($arg0) + $origin - nbase) * $page_size
  set $memory = (char *)((($arg0) + $origin) * 4096 + *$offset)
  describe_page $descriptor
  printf "$descriptor is its struct Page, at %p. $memory is its first byte, at %p.\n", $descriptor, $memory
end
document page
Prints the descriptor of a frame, as a finding numbers it. Usage: page FRAME.
Then try: print *(struct Page *)$descriptor, or x/8gx $memory.
end

define walk_list
  set $head = (char **)$arg0
  set $at = (char **)$head[1]
  set $shown = 0
  while $at && $at != $head && $shown < 50
    set $index = ((char *)$at - (char *)pages) / $page_size
    if $index >= 0 && $index < npage - nbase
      set $page = (char *)$at - $link_at
      describe_page $page
    else
      printf "frame %ld + %ld, at %p\n", ((unsigned long)$at - *$offset) / 4096 - $origin, (unsigned long)$at % 4096, $at
    end
    if $at[1] && ((char **)$at[1])[0] != (char *)$at
      echo \ \ the next node does not point back to this one\n
    end
    set $at = (char **)$at[1]
    set $shown = $shown + 1
  end
  if !$at
    echo This list is not set up, or ends in NULL. To name another, see: help freelist\n
  else
    if $at != $head
      echo ... and more; the list may never return to its head\n
    else
      printf "nodes: %d\n", $shown
    end
  end
end

# A list's head has 16 bytes, and with a count 24. Anything larger is taken for an array.
define walk_lists
  if sizeof($arg0) <= 24
    walk_list &($arg0)
  else
    set $list = 0
    while $list < sizeof($arg0) / sizeof(($arg0)[0])
      if $argc == 1
        set $its_head = (char **)&($arg0)[$list]
      else
        set $its_head = (char **)&($arg0)[$list].$arg1
      end
      if $its_head[1] != (char *)$its_head
        printf "list %d:\n", $list
        walk_list $its_head
      end
      set $list = $list + 1
    end
    printf "Of %d lists, any that is not shown is empty.\n", $list
  end
end

define freelist
  if $argc == 0
    echo This is free_area. To name another list, or an array of them, see: help freelist\n
    walk_lists free_area
  end
  if $argc == 1
    walk_lists $arg0
  end
  if $argc == 2
    walk_lists $arg0 $arg1
  end
end
document freelist
Prints the nodes of a list, or of each list in an array.
  freelist                    free_area
  freelist caches[2].partial  one list, by its head
  freelist buddy.lists        an array of heads, or of structs that start with one
  freelist caches partial     the member `partial` of each struct in an array
end
