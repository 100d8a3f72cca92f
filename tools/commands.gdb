# The commands that make gdb adds. make debug chooses where to stop, and whose struct Page it is.
set print entry-values no
set $origin = 0

define use_our_pages
  set $page_size = sizeof(struct Page)
  set $ref_at = (long)&((struct Page *)0)->ref
  set $flags_at = (long)&((struct Page *)0)->flags
  set $property_at = (long)&((struct Page *)0)->property
  set $link_at = (long)&((struct Page *)0)->page_link
end

define use_the_submissions_pages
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

define stop_at_the_call
  thbreak call_for_gdb
  commands
    silent
  end
  continue
  set $origin = 'kern/submission/init.c'::job_mailbox->origin
  step
  echo This is the call. Try: next, print n, freelist, continue\n
end

define freelist
  if $argc == 0
    set $head = &free_area.free_list
  else
    set $head = &($arg0)
  end
  set $at = $head->next
  set $shown = 0
  while $at != $head && $shown < 50
    set $page = (char *)$at - $link_at
    printf "frame %ld: ", ($page - (char *)pages) / $page_size + nbase - $origin
    printf "property %u, ", *(unsigned *)($page + $property_at)
    printf "flags %#x, ref %d\n", *(unsigned *)($page + $flags_at), *(int *)($page + $ref_at)
    if $at->next->prev != $at
      echo \ \ the next node does not point back to this one\n
    end
    set $at = $at->next
    set $shown = $shown + 1
  end
  if $at != $head
    echo ... and more; the list may never return to its head\n
  else
    printf "nodes: %d\n", $shown
  end
end
document freelist
Prints the pages on a list. Usage: freelist [HEAD]. The head is free_area.free_list by default.
end
